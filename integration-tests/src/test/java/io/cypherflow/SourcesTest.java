package io.cypherflow;

import static io.cypherflow.Tables.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gradoop.flink.io.impl.csv.CSVDataSink;
import org.gradoop.flink.model.impl.operators.combination.ReduceCombination;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Elements keep their identity and their values their types, and a source stays what it was. */
class SourcesTest {
  private static final String TYPED =
      """
      CREATE (:A {at: datetime('2021-03-04T05:06+01:00[Europe/Berlin]'), wait: duration('P1DT2H'), clock: time('10:00+02:00'),
                  none: [], mixed: [1, 'a', 2.5, [date('2020-01-01')]], map: {k: {in: true}}, waits: [duration('PT1S')]})
             -[:R {wait: duration('P2D')}]->(:A {wait: 'P1DT2H'})
      """;
  private static final String ALL =
      "MATCH (a)-[r]->(b) RETURN a, r, b, a.at.timezone, r.wait.days, b.wait + '!', a.none";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text.replace('~', '\n'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          edges.csv                           # source,target~1,2~             # 2
          edges.txt                           # 1 2~                           # 2
          graph.cypher                        # CREATE ()-[:R]->()             # 4
          graph.gdl                           # g[(a)-[e]->(b)]                # 4
          """)
  void twoSourcesShareOnlyWhatTheirKeysSay(String name, String text, int vertices)
      throws Exception {
    GradoopFlinkConfig config = Flink.COLLECTION.config();
    String first = write("jan/" + name, text).toString();
    LogicalGraph january = LogicalGraph.read(first, config);
    LogicalGraph february = LogicalGraph.read(write("feb/" + name, text).toString(), config);
    String count = "RETURN COUNT { () }, COUNT { ()-->() }";
    assertThat(rows(january.combine(february), count)).containsExactly(vertices + ", 2");
    assertThat(rows(january.combine(LogicalGraph.read(first, config)), count))
        .containsExactly("2, 1");
    assertThat(january.getGraphHead().collect())
        .doesNotContainAnyElementsOf(february.getGraphHead().collect());
  }

  @Test
  void soDoTwoSnbFoldersAndTwoScripts() throws IOException {
    GradoopFlinkConfig config = Flink.COLLECTION.config();
    List<LogicalGraph> months = new ArrayList<>();
    for (String month : List.of("jan", "feb")) {
      write(month + "/person_0_0.csv", "id~1~");
      write(month + "/person_knows_person_0_0.csv", "Person.id|Person.id~1|1~");
      months.add(
          LogicalGraph.read(folder.resolve(month).toString(), config)
              .combine(LogicalGraph.fromScript("CREATE (:" + month + ")-[:R]->()", config)));
    }
    assertThat(rows(months.get(0).combine(months.get(1)), "RETURN COUNT { () }, COUNT { ()-->() }"))
        .containsExactly("5, 4");
  }

  @ParameterizedTest
  @EnumSource(names = {"COLLECTION", "CLUSTER"})
  void aValueKeepsItsTypeThroughGradoopsOperators(Flink flink) {
    LogicalGraph graph = LogicalGraph.fromScript(TYPED, flink.config());
    List<String> expected = rows(graph, ALL);
    assertThat(rows(graph.subgraph(vertex -> true, edge -> true).copy(), ALL))
        .hasSize(1)
        .isEqualTo(expected);
    assertThat(
            rows(
                LogicalGraph.of(graph.cypher("MATCH ()-->()").reduce(new ReduceCombination<>())),
                ALL))
        .isEqualTo(expected);
    assertThat(rows(graph.groupBy(List.of("wait")), "MATCH (n) RETURN n"))
        .containsExactlyInAnyOrder("({wait: P1DT2H})", "({wait: 'P1DT2H'})");
    LogicalGraph moved =
        graph.transformVertices(
            (old, fresh) -> {
              fresh.setProperty("pause", old.getPropertyValue("wait"));
              return fresh;
            });
    assertThat(rows(moved, "MATCH (n) RETURN n.pause"))
        .containsExactlyInAnyOrder("P1DT2H", "'P1DT2H'");
  }

  @Test
  void gradoopSeesTextAndMayChangeIt() throws Exception {
    LogicalGraph graph = LogicalGraph.fromScript(TYPED, Flink.COLLECTION.config());
    assertThat(graph.getEdges().collect().get(0).getPropertyValue("wait").getString())
        .isEqualTo("P2D");
    LogicalGraph changed =
        graph.transformVertices(
            (old, fresh) -> {
              old.setProperty("wait", "soon");
              old.removeProperty("at");
              return old;
            });
    assertThat(rows(changed, "MATCH (n)-->() RETURN n.wait, n.at, n.clock, size(keys(n))"))
        .containsExactly("'soon', null, 10:00:00+02:00, 6");
  }

  @Test
  void typesSurviveGradoopsOwnSink() throws Exception {
    LogicalGraph graph = LogicalGraph.fromScript(TYPED, Flink.CLUSTER.config());
    graph.writeTo(new CSVDataSink(folder.toString(), graph.getConfig()), true);
    graph.getConfig().getExecutionEnvironment().execute();
    assertThat(rows(LogicalGraph.read(folder.toString(), Flink.COLLECTION.config()), ALL))
        .isEqualTo(rows(graph, ALL));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          nodes.csv      # id,x~1,old~                                # ''
          person_0_0.csv # id|x~1|old~                                # ''
          vertices.csv   # 00000000000000000000000a;[];A;old~         # v;A;x:string
          """)
  void aFileThatChangesAfterItWasOpenedIsAnError(String name, String text, String metadata)
      throws IOException {
    Path file = write(name, text);
    if (!metadata.isEmpty()) {
      write("metadata.csv", metadata);
    }
    LogicalGraph graph = LogicalGraph.read(folder.toString(), Flink.COLLECTION.config());
    assertThat(rows(graph, "MATCH (n) RETURN n.x")).containsExactly("'old'");
    write(name, text.replace("old", "new"));
    assertThatThrownBy(() -> rows(graph, "MATCH (n) RETURN n.x"))
        .hasMessageContainingAll(name, "has changed");
    assertThatThrownBy(() -> graph.getVertices().collect())
        .hasMessageContainingAll(name, "has changed");
    Files.delete(file);
    assertThatThrownBy(() -> rows(graph, "MATCH (n) RETURN n.x"))
        .hasMessageContainingAll(name, "or gone");
  }
}
