package io.cypherflow;

import static io.cypherflow.Morphism.HOMO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.files.Storage;
import io.cypherflow.generate.SocialGenerator;
import io.cypherflow.minicluster.EmbeddedCluster;
import io.cypherflow.plan.Optimization;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each rewrite applies where it should, and changes no row even when its estimates are far off. */
class RewriteTest {
  @TempDir static Path folder;
  private static Statistics statistics;

  @BeforeAll
  static void generate() throws IOException {
    SocialGenerator.of(120, 1).writeIndexedCsv(Storage.path(folder.toString()));
    statistics = Statistics.compute(read(Flink.COLLECTION));
  }

  private static LogicalGraph read(Flink flink) {
    return LogicalGraph.read(folder.toString(), flink.config());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          INTERSECT   # true  # Intersect # MATCH (a)-[:knows]->(b)-[:knows]->(c)<-[:knows]-(a) RETURN count(*), sum(c.id)
          COLLAPSE    # true  # Collapse  # MATCH (:Tag)<-[:hasInterest]-(p:Person)<-[:hasMember]-(:Forum) RETURN p.gender, count(*), sum(-p.birthday), avg(p.id)
          PASS_KEYS   # false # RuntimeFilter     # MATCH (p:Person {id: 3})<-[:hasCreator]-(m) OPTIONAL MATCH (m)-[:hasTag]->(t) RETURN m.content, t.name
          SHARE_PLANS # false # as above  # MATCH (:Person)-[:studyAt]->(u:University) RETURN u.name AS n UNION ALL MATCH (:Person)-[:studyAt]->(v:University) RETURN v.name AS n
          FETCH_LATE  # true  # (?s)Join.*Top # MATCH (a:Person)-[k:knows]->(b:Person) RETURN a.firstName, b.speaks ORDER BY k.creationDate LIMIT 5
          """)
  void appliesAndKeepsTheRows(Optimization rewrite, boolean broadcast, String sign, String query) {
    List<Optimization> off =
        new ArrayList<>(broadcast ? List.of() : List.of(Optimization.BROADCAST));
    if (rewrite == Optimization.SHARE_PLANS) {
      // Passing keys shares rows too.
      off.add(Optimization.PASS_KEYS);
    }
    CypherOptions with = Tuning.without(CypherOptions.defaults().withStatistics(statistics), off);
    off.add(rewrite);
    CypherOptions without = Tuning.without(with, off);
    LogicalGraph graph = read(Flink.CLUSTER);
    assertThat(graph.explain(query, with)).containsPattern(sign);
    assertThat(graph.explain(query, without)).doesNotContainPattern(sign);
    List<String> expected = Tables.rows(graph.cypherTable(query, without));
    assertThat(expected).isNotEmpty();
    for (double factor : List.of(0.001, 1.0, 1000.0)) {
      assertThat(
              Tables.rows(
                  graph.cypherTable(
                      query, with.withStatistics(Tuning.scaled(statistics, factor, factor)))))
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @Test
  void aCountTooLargeToListIsExactAndOneTooLargeToHoldIsAnError() {
    LogicalGraph star =
        LogicalGraph.fromScript(
            "CREATE (h:Hub) WITH h UNWIND range(1, 1000) AS i CREATE (h)-[:to]->(:Leaf)",
            Flink.COLLECTION.config());
    CypherOptions walks =
        CypherOptions.defaults()
            .withStatistics(Statistics.compute(star))
            .withMorphisms(HOMO, HOMO)
            .withVerifiedGraph();
    IntFunction<CypherTable> count =
        arms ->
            star.cypherTable(
                "MATCH (h:Hub)" + ", (h)-[:to]->()".repeat(arms) + " RETURN count(*)", walks);
    assertThat(Tables.rows(count.apply(6))).containsExactly("1000000000000000000");
    assertThatThrownBy(() -> count.apply(7).collect()).hasMessageContaining("overflows");
  }

  @Test
  void joinsOnOneKeyShuffleItOnce() throws Exception {
    String star =
        "MATCH (p:Person)-[:studyAt]->(), (p)-[:workAt]->(), (p)-[:hasInterest]->() RETURN p.id";
    assertThat(inDataflow("Hash Partition", read(Flink.CLUSTER), star, Optimization.BROADCAST))
        .isEqualTo(4);
    assertThat(
            inDataflow(
                "Hash Partition",
                read(Flink.CLUSTER),
                star,
                Optimization.BROADCAST,
                Optimization.REUSE_PARTITIONS))
        .isEqualTo(6);
  }

  @Test
  void aGradoopGraphsEdgesAreReadOnceForAllScans() throws Exception {
    String chain = "MATCH ()-[:studyAt]->()-[:isLocatedIn]->()-[:isPartOf]->(c) RETURN id(c)";
    assertThat(inDataflow("contents\": \"ScanEdges", read(Flink.CLUSTER).verify(), chain))
        .isEqualTo(1);
    assertThat(
            inDataflow(
                "contents\": \"ScanEdges",
                read(Flink.CLUSTER).verify(),
                chain,
                Optimization.SHARE_SCANS))
        .isEqualTo(3);
  }

  @Test
  void everyTaskTakesPartInAScanWithLookups() {
    try (EmbeddedCluster cluster = new EmbeddedCluster(3)) {
      ExecutionEnvironment environment = cluster.newEnvironment();
      Tables.rows(
          LogicalGraph.read(folder.toString(), GradoopFlinkConfig.createConfig(environment)),
          "MATCH (:Comment)-[:hasCreator]->(:Person) RETURN count(*)");
      assertThat(
              cluster
                  .describe(environment.getLastJobExecutionResult().getJobID())
                  .getAllVertices()
                  .values())
          .filteredOn(operator -> operator.getName().contains("Join"))
          .isNotEmpty()
          .allMatch(operator -> operator.getParallelism() == 3);
    }
  }

  /**
   * The data sets are larger than the buffers between two tasks, so a cycle of waiting would show.
   */
  @Test
  @Timeout(120)
  void broadcastsFromOneDataSetDoNotWaitForEachOther() throws Exception {
    String query =
        "MATCH (p:Person)<-[:hasCreator]-(:Comment)-[:replyOf]->(:Post)-[:hasCreator]->(:Person)";
    long matches =
        Long.parseLong(Tables.rows(read(Flink.COLLECTION), query + " RETURN count(*)").get(0));
    for (CypherOptions options :
        List.of(CypherOptions.defaults(), CypherOptions.defaults().withStatistics(statistics))) {
      assertThat(
              Graphs.of(
                      read(Flink.CLUSTER)
                          .verify()
                          .cypher(query + " RETURN DISTINCT p, count(*) AS n", options))
                  .keySet()
                  .stream()
                  .mapToLong(head -> head.getPropertyValue("n").getLong())
                  .sum())
          .isEqualTo(matches);
      assertThat(
              read(Flink.CLUSTER).verify().cypher(query, options).getEdges().collect().stream()
                  .mapToLong(edge -> edge.getGraphIds().size())
                  .sum())
          .isEqualTo(3 * matches);
    }
  }

  /** How often a text occurs in Flink's plan of the query. */
  private static int inDataflow(String text, LogicalGraph graph, String query, Optimization... off)
      throws Exception {
    CypherOptions options =
        Tuning.without(CypherOptions.defaults().withVerifiedGraph(), List.of(off));
    graph.cypherTable(query, options).rows().output(new DiscardingOutputFormat<>());
    return graph.getConfig().getExecutionEnvironment().getExecutionPlan().split(text, -1).length
        - 1;
  }
}
