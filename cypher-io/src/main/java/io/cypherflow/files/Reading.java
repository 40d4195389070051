package io.cypherflow.files;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;
import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Restarts;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.EpgmElements;
import io.cypherflow.scan.Pass;
import io.cypherflow.scan.WantedElements;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.operators.FlatMapOperator;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;

/** Reads files in parallel pieces. */
public final class Reading {
  private static final long MIN_PIECE = 256 << 10;
  private static final long MAX_PIECE = 64 << 20;
  private static final int PIECES_PER_TASK = 8;

  /** Opening a file takes about as long as reading this many bytes. */
  private static final long FILE_COST = 4 << 10;

  private Reading() {}

  /** What a pass wants from the files. */
  static DataSet<byte[]> scan(ExecutionEnvironment environment, List<DataFile> files, Pass pass) {
    List<DataFile.Piece> pieces = pieces(files, environment);
    return Flows.flatMap(
        new WorkItems(environment, pieces.size()),
        pass.name(),
        () -> {
          ElementHandler handler = pass.open();
          return (item, out) -> {
            pieces.get(WorkItems.number(item)).read(element -> handler.scan(element, out));
            handler.flush(out);
          };
        });
  }

  /** The files' elements as Gradoop's objects. One that names no graphs is in the given one. */
  public static <E extends EPGMElement> DataSet<E> elements(
      ExecutionEnvironment environment, List<DataFile> files, Class<E> type, ElementId graph) {
    List<DataFile.Piece> pieces = pieces(files, environment);
    FlatMapFunction<byte[], E> reader =
        (item, out) ->
            pieces
                .get(WorkItems.number(item))
                .read(element -> out.collect(toEpgm(element, type, graph)));
    return new FlatMapOperator<>(
            new WorkItems(environment, pieces.size()), TypeInformation.of(type), reader, "Cypher")
        .name("Read " + type.getSimpleName());
  }

  /** The same, but only an element with a wanted id is decoded. */
  static <E extends EPGMElement> DataSet<E> elements(
      ExecutionEnvironment environment,
      List<DataFile> files,
      Class<E> type,
      ElementId graph,
      WantedElements wanted) {
    List<DataFile.Piece> pieces = pieces(files, environment);
    return wanted.read(
        new WorkItems(environment, pieces.size()).dealtInTurn(),
        TypeInformation.of(type),
        (item, filter, out) -> {
          byte[] entry = new byte[ID_ENTRY];
          pieces
              .get(WorkItems.number(item))
              .read(
                  element -> {
                    element.writeId(ElementCursor.Id.OWN, entry, 0);
                    if (filter.test(Arrays.copyOfRange(entry, 1, ID_ENTRY))) {
                      out.accept(toEpgm(element, type, graph));
                    }
                  });
        });
  }

  private static <E> E toEpgm(ElementCursor element, Class<E> type, ElementId graph) {
    return type.cast(
        type == EPGMGraphHead.class
            ? requireNonNull(element.stored())
            : EpgmElements.of(element, type == EPGMEdge.class ? Kind.EDGE : Kind.VERTEX, graph));
  }

  private static List<DataFile.Piece> pieces(
      List<DataFile> files, ExecutionEnvironment environment) {
    long total = files.stream().mapToLong(file -> file.input().length()).sum();
    long wanted = (long) PIECES_PER_TASK * Math.max(1, environment.getParallelism());
    long size = Math.max(MIN_PIECE, Math.min(MAX_PIECE, total / wanted));
    List<DataFile.Piece> pieces = new ArrayList<>();
    // Small files go together, since a task asks the job manager for each piece.
    List<DataFile.Piece> batch = new ArrayList<>();
    long batched = 0;
    for (DataFile file : files) {
      InputFile input = file.input();
      List<DataFile.Piece> parts = file.split(size);
      for (DataFile.Piece part : parts) {
        batch.add(consumer -> input.whileUnchanged(() -> part.read(consumer)));
        batched += FILE_COST + input.length() / parts.size();
        if (2 * batched >= size) {
          pieces.add(together(batch));
          batch.clear();
          batched = 0;
        }
      }
    }
    if (!batch.isEmpty()) {
      pieces.add(together(batch));
    }
    return pieces;
  }

  private static DataFile.Piece together(List<DataFile.Piece> batch) {
    List<DataFile.Piece> parts = List.copyOf(batch);
    return consumer ->
        parts.forEach(
            part ->
                Restarts.guard(
                    () -> {
                      Cancellation.check();
                      part.read(consumer);
                    }));
  }
}
