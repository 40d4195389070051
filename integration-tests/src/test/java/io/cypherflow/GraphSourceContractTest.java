package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import io.cypherflow.files.Storage;
import io.cypherflow.opening.GraphOpener;
import io.cypherflow.opening.SourceOptions;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.values.Kind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the engine relies on in a {@link GraphSource}, tried on one graph in every format. */
@ParameterizedClass
@ValueSource(
    strings = {
      "STORE",
      "GRADOOP",
      "GRADOOP_INDEXED",
      "NEO4J_CSV",
      "GRAPHML",
      "script",
      "mapping",
      "tables",
      "gdl"
    })
class GraphSourceContractTest {
  private static final int PERSONS = 40;
  private static final String SCRIPT =
      "UNWIND range(0, "
          + (PERSONS - 1)
          + ") AS i CREATE (:Person {n: i, name: 'é;' + i})-[:owns {w: i}]->(:Pet {n: 100 + i})";

  @TempDir static Path folder;

  @Parameter String format;

  private GraphSource open() throws Exception {
    Path graph =
        folder.resolve(
            format
                + Map.of(
                        "script",
                        ".cypher",
                        "mapping",
                        ".sql",
                        "gdl",
                        ".gdl",
                        "GRAPHML",
                        ".graphml")
                    .getOrDefault(format, ""));
    if (!Files.exists(graph)) {
      write(graph);
    }
    return GraphOpener.open(Storage.path(graph.toString()), SourceOptions.DEFAULTS);
  }

  private void write(Path graph) throws Exception {
    switch (format) {
      case "script" -> Files.writeString(graph, SCRIPT);
      case "gdl" ->
          Files.writeString(
              graph,
              lines(
                  "", "(:Person {n: %1$d, name: \"é;%1$d\"})-[:owns {w: %1$d}]->(:Pet {n: %2$d})"));
      case "mapping" -> {
        Files.writeString(folder.resolve("all.csv"), lines("n,name,pet\n", "%1$d,é;%1$d,%2$d"));
        Files.writeString(
            graph,
            """
            CREATE PROPERTY GRAPH g VERTEX TABLES (
              'all.csv' AS Person KEY (n) PROPERTIES (n, name), 'all.csv' AS Pet KEY (pet) PROPERTIES (pet AS n))
            EDGE TABLES ('all.csv' AS owns SOURCE KEY (n) REFERENCES Person DESTINATION KEY (pet) REFERENCES Pet PROPERTIES (n AS w))
            """);
      }
      case "tables" -> {
        Files.createDirectory(graph);
        Files.writeString(
            graph.resolve("nodes.csv"),
            lines("id,label,n,name\n", "%1$d,Person,%1$d,é;%1$d\n%2$d,Pet,%2$d,"));
        Files.writeString(
            graph.resolve("edges.csv"), lines("source,target,type,w\n", "%1$d,%2$d,owns,%1$d"));
      }
      default -> {
        LogicalGraph source = LogicalGraph.fromScript(SCRIPT, Flink.COLLECTION.config());
        source.writeTo(
            new GraphDataSink(graph.toString(), source.getConfig())
                .withFormat(GraphDataSink.Format.valueOf(format)));
        source.getConfig().getExecutionEnvironment().execute();
      }
    }
  }

  private static String lines(String header, String line) {
    return IntStream.range(0, PERSONS)
        .mapToObj(i -> line.formatted(i, 100 + i) + "\n")
        .collect(Collectors.joining("", header, ""));
  }

  /** Splits are sent to tasks, so each is read as a copy. */
  private static void read(List<Split> splits, Consumer<ElementCursor> consumer) throws Exception {
    for (Split split : splits) {
      InstantiationUtil.clone(split).read(consumer);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16})
  void theSplitsHaveEachElementOnceAndEdgesNameTheirEnds(int tasks) throws Exception {
    GraphSource graph = open();
    Map<ElementId, Object> numbers = new HashMap<>();
    read(
        graph.splits(() -> Kind.VERTEX, tasks),
        vertex ->
            assertThat(numbers.put(vertex.id(ElementCursor.Id.OWN), vertex.property("n")))
                .isNull());
    assertThat(numbers).hasSize(2 * PERSONS);
    Map<ElementId, List<Object>> edges = new HashMap<>();
    read(
        graph.splits(() -> Kind.EDGE, tasks),
        edge -> {
          List<Object> row =
              List.of(
                  edge.label(),
                  edge.property("w"),
                  numbers.get(edge.id(ElementCursor.Id.SOURCE)),
                  numbers.get(edge.id(ElementCursor.Id.TARGET)));
          assertThat(edges.put(edge.id(ElementCursor.Id.OWN), row)).isNull();
        });
    assertThat(edges.values())
        .containsExactlyInAnyOrderElementsOf(
            LongStream.range(0, PERSONS)
                .mapToObj(i -> List.<Object>of("owns", i, i, 100 + i))
                .toList());
  }

  @Test
  void aSelectionLosesNothingThatItAcceptsAndBothWaysToAPropertyAgree() throws Exception {
    Selection persons =
        new Selection() {
          @Override
          public Kind kind() {
            return Kind.VERTEX;
          }

          @Override
          public boolean accepts(String label) {
            return label.equals("Person");
          }
        };
    List<Object> names = new ArrayList<>();
    read(
        open().splits(persons, 2),
        vertex -> {
          vertex
              .properties()
              .forEach((key, value) -> assertThat(vertex.property(key)).isEqualTo(value));
          assertThat(vertex.property("missing")).isNull();
          if (vertex.label().equals("Person")) {
            names.add(vertex.properties().get("name"));
          }
        });
    assertThat(names)
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, PERSONS).mapToObj(i -> "é;" + i).toList());
  }

  @Test
  void theSchemaThatASourceKnowsIsWhole() throws Exception {
    Schema schema = open().schema();
    assumeThat(schema).isNotNull();
    assertThat(schema.vertices().get("Person")).contains("n", "name");
    assertThat(schema.edges().get("owns")).contains("w");
  }
}
