package io.cypherflow.chunk;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.files.Storage;
import io.cypherflow.physical.Restriction;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.values.ByteSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Arrow's own reader opens our files, and finds in them what ours does. */
class ArrowFileTest {
  @TempDir Path folder;

  private static ByteSource payload(long id, Map<String, Object> properties) {
    ByteSink out = new ByteSink();
    ElementBuilder.startPayload(out, new ElementId(id, 0), new byte[0], false);
    properties.forEach((key, value) -> ElementBuilder.addToPayload(out, key, value));
    return new ByteSource(out.toArray(), 0);
  }

  private ChunkWriter writer() {
    return new ChunkWriter(new Destination(store(), "data/1-test", false, List.of()), Map.of());
  }

  private org.apache.flink.core.fs.Path store() {
    return Storage.path(folder.toString());
  }

  private Map<String, String> columns(Chunk chunk) throws IOException {
    try (BufferAllocator memory = new RootAllocator();
        ArrowFileReader reader =
            new ArrowFileReader(Files.newByteChannel(folder.resolve(chunk.file())), memory)) {
      assertThat(reader.loadNextBatch()).isTrue();
      VectorSchemaRoot batch = reader.getVectorSchemaRoot();
      ValueVectorUtility.validateFull(batch);
      Map<String, String> columns = new HashMap<>();
      batch
          .getFieldVectors()
          .forEach(
              column -> columns.put(column.getName(), column.getField().getType() + " " + column));
      return columns;
    }
  }

  @Test
  void eachTypeIsAColumnOfThatType() throws IOException {
    Map<String, Object> first =
        Map.of(
            "b",
            true,
            "s",
            (short) 1,
            "x",
            2L,
            "f",
            1.5f,
            "d",
            2.5,
            "day",
            LocalDate.of(1970, 1, 3),
            "time",
            LocalTime.of(0, 0, 1),
            "at",
            LocalDateTime.of(2024, 1, 31, 12, 0),
            "list",
            List.of(1L, "a"),
            "_own",
            7);
    VertexBuilder vertices = new VertexBuilder();
    vertices.add("A", payload(1, first));
    vertices.add("A", payload(2, Map.of("x", "two")));
    Chunk chunk = vertices.write(writer());
    assertThat(columns(chunk))
        .containsAllEntriesOf(
            Map.of(
                "b", "Bool [true, null]",
                "s", "Int(16, true) [1, null]",
                "x", "Int(64, true) [2, null]",
                "_string:x", "Utf8 [null, two]",
                "f", "FloatingPoint(SINGLE) [1.5, null]",
                "day", "Date(DAY) [2, null]",
                "time", "Time(NANOSECOND, 64) [1000000000, null]",
                "at", "Timestamp(MICROSECOND, null) [2024-01-31T12:00, null]",
                "list", "Utf8 [[1,\"a\"], null]",
                "_int:_own", "Int(32, true) [7, null]"));
    Map<String, Object> read = new HashMap<>();
    OpenFiles.chunk(store(), chunk).forEachExact(0, read::put);
    assertThat(read).isEqualTo(first);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "12 | | List [[{\"_neighbour\":3,\"_place\":0},{\"_neighbour\":4,\"_place\":1}], [], [{\"_neighbour\":3,\"_place\":2}]]",
        "99 | Int(32, true) [10, 99] | List [[{\"_neighbour\":3,\"_place\":0},{\"_neighbour\":4,\"_place\":1}], [{\"_neighbour\":3,\"_place\":2}]]"
      })
  void edgesAreAListForEachVertexThatASparseChunkNames(int last, String vertices, String lists)
      throws IOException {
    ListBuilder edges = new ListBuilder(10, 0);
    edges.addIncoming(10, 3, 0);
    edges.addIncoming(10, 4, 1);
    edges.addIncoming(last, 3, 2);
    Map<String, String> columns = columns(edges.write(writer()));
    assertThat(columns.get("_vertex")).isEqualTo(vertices);
    assertThat(columns.get("_edges")).isEqualTo(lists);
  }

  @Test
  void anIndexFindsOneRowAndARangeRulesAChunkOut() {
    VertexBuilder vertices = new VertexBuilder();
    for (long i = 0; i < 1000; i++) {
      vertices.add("A", payload(i, Map.of("name", "n" + i, "group", i % 3)));
    }
    ChunkData chunk = OpenFiles.chunk(store(), vertices.write(writer()));
    List<Object> names =
        LongStream.range(777, 797)
            .<Object>mapToObj(i -> "n" + 2 * i)
            .collect(Collectors.toCollection(ArrayList::new));
    names.add("n42");
    assertThat(
            chunk
                .candidates(new Restriction("name", Restriction.Relation.ONE_OF, names), 0, 1000)
                .stream())
        .containsExactly(42);
    assertThat(
            chunk
                .candidates(
                    new Restriction("group", Restriction.Relation.AT_LEAST, List.of(2.5)), 0, 1000)
                .stream())
        .isEmpty();
    assertThat(
            chunk
                .candidates(
                    new Restriction("group", Restriction.Relation.AT_MOST, List.of(0L)), 1, 7)
                .stream())
        .containsExactly(3, 6);
  }
}
