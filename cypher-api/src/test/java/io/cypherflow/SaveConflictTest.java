package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gradoop.flink.model.impl.operators.combination.ReduceCombination;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program's save knows which version of the store its graph comes from. */
class SaveConflictTest {
  private static final String NAMES = "MATCH (n) RETURN n.name ORDER BY n.name";

  @TempDir Path folder;

  private static LogicalGraph read(String path) {
    return LogicalGraph.read(path, Flink.COLLECTION.config());
  }

  private static void save(org.gradoop.flink.model.impl.epgm.LogicalGraph graph, String path)
      throws Exception {
    graph.writeTo(new GraphDataSink(path, graph.getConfig()), true);
    graph.getConfig().getExecutionEnvironment().execute();
  }

  static Stream<UnaryOperator<org.gradoop.flink.model.impl.epgm.LogicalGraph>> pipelines() {
    return Stream.of(
        graph -> graph,
        graph -> LogicalGraph.of(graph).update("CREATE ({name: 'late'})"),
        graph -> graph.verify().copy(),
        graph -> graph.groupBy(List.of("name")),
        graph -> LogicalGraph.of(graph).cypher("MATCH (n)").reduce(new ReduceCombination<>()),
        graph ->
            graph
                .getFactory()
                .fromDataSets(graph.getVertices().filter(it -> true), graph.getEdges().first(1)),
        graph ->
            LogicalGraph.fromScript("", graph.getConfig())
                .update(
                    "UNWIND $rows AS row CREATE ({name: row.name})",
                    CypherOptions.defaults()
                        .withParameter(
                            "rows",
                            LogicalGraph.of(graph)
                                .cypherTable("MATCH (n) RETURN n.name AS name")
                                .rows())));
  }

  @ParameterizedTest
  @MethodSource("pipelines")
  void aGraphThatWasReadBeforeAnotherSaveCannotUndoIt(
      UnaryOperator<org.gradoop.flink.model.impl.epgm.LogicalGraph> pipeline) throws Exception {
    String path = Stores.write("CREATE ({name: 'base'})", folder);
    LogicalGraph stale = read(path);
    save(read(path).update("CREATE ({name: 'other'})"), path);
    assertThatThrownBy(() -> save(pipeline.apply(stale), path))
        .hasMessageContaining("Another writer has published version 2");
    assertThat(Tables.rows(read(path), NAMES)).containsExactly("'base'", "'other'");
    save(pipeline.apply(read(path)), path);
  }

  @Test
  void aLaterSaveFollowsTheProgramsOwnOnlyIfItHasThatChange() throws Exception {
    String path = Stores.write("CREATE ({name: 'base'})", folder);
    LogicalGraph base = LogicalGraph.read(path, Flink.CLUSTER.config());
    LogicalGraph first = base.update("CREATE ({name: 'first'})");
    save(first, path);
    assertThatThrownBy(() -> save(base.update("CREATE ({name: 'sibling'})"), path))
        .hasStackTraceContaining("Another writer");
    save(first.verify().update("CREATE ({name: 'second'})"), path);
    assertThat(Tables.rows(read(path), NAMES)).containsExactly("'base'", "'first'", "'second'");
  }

  @Test
  void anEarlierVersionCanBeSavedAsTheNext() throws Exception {
    String path = Stores.write("CREATE ({name: 'base'})", folder);
    save(read(path).update("MATCH (n) DELETE n"), path);
    save(
        new GraphDataSource(path, Flink.COLLECTION.config()).withVersion(1).getLogicalGraph(),
        path);
    assertThat(Tables.rows(read(path), NAMES)).containsExactly("'base'");
  }

  @Test
  void constraintsFollowTheOperatorsThatKeepElements() throws Exception {
    String path =
        Stores.write(
            "CREATE CONSTRAINT FOR (p:P) REQUIRE p.name IS UNIQUE; CREATE (:P {name: 'a'}), (:P {name: 'b'})",
            folder);
    assertThatThrownBy(
            () -> Tables.rows(read(path).verify().update("CREATE (:P {name: 'a'})"), NAMES))
        .hasMessageContaining("unique constraint");
    LogicalGraph broken =
        read(path)
            .transformVertices(
                (vertex, unused) -> {
                  vertex.setProperty("name", "same");
                  return vertex;
                });
    assertThatThrownBy(() -> save(broken, path)).hasMessageContaining("unique constraint");
    save(read(path).vertexInducedSubgraph(new HasLabel<>("P")), path);
    assertThat(Tables.rows(read(path), "SHOW CONSTRAINTS YIELD properties"))
        .containsExactly("['name']");
    assertThat(Tables.rows(read(path).groupBy(List.of(":label")), "SHOW CONSTRAINTS")).isEmpty();
  }

  @Test
  void keysInCapitalsStayOneKeyBehindAnOperator() throws Exception {
    Path file = Files.writeString(folder.resolve("nodes.csv"), "ID,LABEL\n1,P\n2,P\n");
    LogicalGraph changed =
        read(file.toString())
            .verify()
            .update("MERGE (p:P {ID: 1}) SET p.Zip = 1")
            .update("MATCH (p {Id: 2}) SET p.ZIP = 2");
    assertThat(Tables.rows(changed, "MATCH (p) RETURN p ORDER BY p.ID"))
        .containsExactly("(:P {Zip: 1, id: 1})", "(:P {Zip: 2, id: 2})");
  }
}
