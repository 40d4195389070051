package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.api.java.CollectionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.flink.io.api.DataSource;
import org.gradoop.flink.io.impl.csv.CSVDataSource;
import org.gradoop.flink.io.impl.csv.indexed.IndexedCSVDataSource;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConvertTest {
  private static final String DATA = "../src-test-data/";
  private static final String EVERYTHING =
      "MATCH (a) OPTIONAL MATCH (a)-[r]->(b) WITH a, id(a) AS i, toString(r.since) + type(r) AS t, properties(r) AS p, id(b) AS j RETURN * ORDER BY i, j, t";

  @TempDir Path folder;

  private static String content(Object graph) {
    return Outcome.ok("query", "--graph", graph, EVERYTHING).out();
  }

  private Path script(String text) throws IOException {
    return Files.writeString(folder.resolve("graph.cypher"), text);
  }

  @ParameterizedTest
  @CsvSource({
    "mixed, gradoop",
    "mixed, gradoop-indexed",
    "plain, gradoop-indexed",
    "plain, neo4j-csv",
    "neo4j, neo4j-csv",
    "snb, gradoop"
  })
  void aConvertedGraphGivesTheSameAnswers(String graph, String format) {
    Outcome.ok(
        "convert", "--graph", DATA + graph, "--output", folder.resolve("out"), "--to", format);
    assertThat(content(folder.resolve("out"))).isEqualTo(content(DATA + graph));
  }

  @ParameterizedTest
  @ValueSource(strings = {"store", "gradoop", "gradoop-indexed", "neo4j-csv", "graphml"})
  void anEmptyGraphIsReadBack(String format) {
    Outcome.ok("convert", "--graph", "empty", "--output", folder.resolve("out"), "--to", format);
    assertThat(content(folder.resolve("out"))).isEqualTo(content("empty"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gradoop", "gradoop-indexed"})
  void gradoopReadsItWithEveryTypeAndGraph(String format) throws Exception {
    String out = folder.resolve("out").toString();
    Outcome.ok("convert", "--graph", DATA + "mixed", "--output", out, "--to", format);
    GradoopFlinkConfig config = GradoopFlinkConfig.createConfig(new CollectionEnvironment());
    DataSource written =
        format.equals("gradoop")
            ? new CSVDataSource(out, config)
            : new IndexedCSVDataSource(out, config);
    Function<EPGMVertex, String> text =
        it ->
            it.getId()
                + " "
                + it.getGraphIds()
                + " "
                + it.getLabel()
                + " "
                + new TreeMap<>(
                    it.getProperties().toList().stream()
                        .collect(
                            Collectors.toMap(
                                property -> property.getKey(),
                                property ->
                                    property.getValue().getType() + " " + property.getValue())));
    assertThat(written.getGraphCollection().getVertices().collect().stream().map(text))
        .containsExactlyInAnyOrderElementsOf(
            new CSVDataSource(DATA + "mixed", config)
                .getGraphCollection().getVertices().collect().stream().map(text).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          gradoop   # duration('P1D') # 'P1D'
          gradoop   # [1, 'a']        # '[1, \\'a\\']'
          gradoop   # ''              # null
          neo4j-csv # ['a;b']         # '[\\'a;b\\']'
          neo4j-csv # {a: 1}          # '{a: 1}'
          """)
  void aValueThatTheFormatCannotHoldIsChangedOnlyOnRequest(
      String format, String value, String stored) throws IOException {
    Path graph = script("CREATE (:A {x: " + value + "})");
    Path out = folder.resolve("out");
    assertThat(Outcome.of("", "convert", "--graph", graph, "--output", out, "--to", format).err())
        .contains("property `x`", "--lossy");
    assertThat(folder.toFile().list()).containsExactly("graph.cypher");
    Outcome.ok("convert", "--graph", graph, "--output", out, "--to", format, "--lossy");
    assertThat(Outcome.ok("query", "--graph", out, "MATCH (a) RETURN a.x").out())
        .contains("| " + stored + " ");
  }

  @Test
  void neo4jsFormatHoldsWhatGradoopsCannot() throws IOException {
    Path graph =
        script(
            "CREATE (:A {x: '', t: datetime('2020-01-02T03:04+01:00[Europe/Berlin]'), d: [duration('P1D')], `a,b`: 0.0/0}), (:A {x: 1})");
    Outcome.ok("convert", "--graph", graph, "--output", folder.resolve("out"), "--to", "neo4j-csv");
    assertThat(content(folder.resolve("out"))).isEqualTo(content(graph));
  }

  @Test
  void aLabelCannotLeadOutOfTheOutput() throws IOException {
    Path graph = script("CREATE (:`..`)");
    assertThat(
            Outcome.of(
                    "",
                    "convert",
                    "--graph",
                    graph,
                    "--output",
                    folder.resolve("out"),
                    "--to",
                    "gradoop-indexed")
                .err())
        .contains("cannot name a folder");
    Outcome.ok(
        "convert",
        "--graph",
        script("CREATE (:`a/../../../b`)"),
        "--output",
        folder.resolve("out"),
        "--to",
        "gradoop-indexed");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("graph.cypher", "out");
  }

  @Test
  void overwritingRemovesAGraphAndNothingElse() throws IOException {
    Path out = folder.resolve("out 05:13");
    Object[] convert = {
      "convert", "--graph", DATA + "plain", "--output", out, "--to", "gradoop", "--overwrite"
    };
    Outcome.ok(convert);
    Path precious =
        Files.writeString(
            Files.createDirectory(folder.resolve("elsewhere")).resolve("precious"), "kept");
    Files.createSymbolicLink(out.resolve("vertices.csv/link"), precious.getParent());
    Outcome.ok(convert);
    assertThat(precious).hasContent("kept");
    Files.createDirectory(out.resolve(".git"));
    assertThat(Outcome.of("", convert).err()).contains("something other than a graph");
  }

  @Test
  void repeatedIdsStopStatisticsAndConversion() throws IOException {
    Path graph = Files.createDirectory(folder.resolve("graph"));
    Files.writeString(graph.resolve("metadata.csv"), "v;A;\nv;B;\n");
    Files.writeString(
        graph.resolve("vertices.csv"),
        IntStream.range(0, 50_000)
            .mapToObj(id -> "%024x;[];A;\n".formatted(id) + "\n".repeat(320))
            .collect(Collectors.joining("", "", "%024x;[];B;\n".formatted(7))));
    assertThat(Outcome.of("", "stats", "--graph", graph).err())
        .contains("Two vertices have the id " + "%024x".formatted(7), "`A`", "`B`");
    assertThat(
            Outcome.of(
                    "",
                    "convert",
                    "--graph",
                    graph,
                    "--output",
                    folder.resolve("out"),
                    "--to",
                    "gradoop")
                .err())
        // The reader and the statistics both check the ids in this job, and either may fail first.
        .containsAnyOf("Two vertices have the id", "repeats that on")
        .contains("%024x".formatted(7));
    assertThat(folder.toFile().list()).containsExactly("graph");
    assertThat(graph.toFile().list()).hasSize(2);
  }

  @Test
  void aLabelMayStartWithADot() throws IOException {
    Path graph = script("CREATE (:`.NET`)-[:_x]->(:_temporary)");
    Outcome.ok(
        "convert", "--graph", graph, "--output", folder.resolve("out"), "--to", "gradoop-indexed");
    assertThat(content(folder.resolve("out")))
        .contains(".NET", "_temporary")
        .isEqualTo(content(graph));
  }

  @Test
  void matchesAreRefusedOnlyForValuesThatTheyHold() throws IOException {
    Path graph = script("CREATE (:Plain {x: 1}), (:Timed {x: duration('P1D')})");
    Outcome.ok(
        "query",
        "--graph",
        graph,
        "--format",
        "gradoop",
        "--output",
        folder.resolve("plain"),
        "MATCH (n:Plain) RETURN duration('P2D') AS d");
    assertThat(folder.resolve("plain/metadata.csv"))
        .content()
        .contains("d:string")
        .doesNotContain("__type");
    assertThat(
            Outcome.of(
                    "",
                    "query",
                    "--graph",
                    graph,
                    "--format",
                    "gradoop",
                    "--output",
                    folder.resolve("timed"),
                    "MATCH (n:Timed)")
                .err())
        .contains("property `x`", "--lossy");
  }

  @Test
  void danglingEdgesAreReported() throws IOException {
    Files.writeString(folder.resolve("nodes.csv"), "id,label\n1,A\n2,A\n");
    Files.writeString(folder.resolve("edges.csv"), "source,target,type\n1,2,k\n1,3,lost\n");
    String stats = Outcome.ok("stats", "--graph", folder).err();
    assertThat(stats)
        .contains("whose target is no vertex of the graph: 1", "lost edge")
        .doesNotContain("whose source");
    assertThat(
            Outcome.ok(
                    "convert",
                    "--graph",
                    folder,
                    "--output",
                    folder.resolve("out"),
                    "--to",
                    "gradoop")
                .err())
        .contains("lost edge");
    assertThat(
            Outcome.of(
                    "",
                    "query",
                    "--graph",
                    folder,
                    "--output",
                    folder.resolve("nodes.csv"),
                    "--overwrite",
                    "RETURN 1")
                .err())
        .contains("would replace the graph");
  }

  @Test
  void aQueryWritesItsMatchesAsACollection() throws Exception {
    String out = folder.resolve("out").toString();
    Outcome.ok(
        "query",
        "--format",
        "gradoop",
        "--output",
        out,
        "MATCH ({name: 'Bob'})-[:knows]->(b) RETURN b.born AS born");
    GraphCollection matches =
        new CSVDataSource(out, GradoopFlinkConfig.createConfig(new CollectionEnvironment()))
            .getGraphCollection();
    assertThat(matches.getGraphHeads().collect())
        .extracting(head -> head.getPropertyValue("born").getLong())
        .containsExactlyInAnyOrder(1984L, 1991L);
    assertThat(matches.getVertices().collect())
        .extracting(vertex -> vertex.getGraphIds().size())
        .containsExactlyInAnyOrder(2, 1, 1);
  }
}
