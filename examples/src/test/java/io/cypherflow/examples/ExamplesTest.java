package io.cypherflow.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.GraphDataSource;
import io.cypherflow.LogicalGraph;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.java.CollectionEnvironment;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
  private final GraphDataSource students =
      new GraphDataSource(
          "../src-test-data/students.cypher",
          GradoopFlinkConfig.createConfig(new CollectionEnvironment()));

  @Test
  void thePapersQueryFindsBothPathsFromAliceToBob() throws Exception {
    assertThat(PaperSnippet.matches(students).getGraphHeads().collect())
        .extracting(head -> head.getPropertyValue("e").getList().size())
        .containsExactlyInAnyOrder(1, 2);
  }

  @Test
  void onlyTheLargeCommunityIsSummarised() {
    LogicalGraph onCluster =
        LogicalGraph.read(
            "../src-test-data/students.cypher",
            GradoopFlinkConfig.createConfig(FriendsOfFriendsTest.localCluster()));
    assertThat(Communities.summarise(onCluster, 3).collect())
        .containsExactly(
            Map.of("city", "Dresden", "other", "Leipzig", "people", 4L, "friendships", 4L));
  }

  @Test
  void theAssembledPathFollowsEachType() {
    assertThat(
            QueryInSteps.reach(
                    students.getLogicalGraph(), "Carol", List.of("studyAt", "isLocatedIn"))
                .collect())
        .containsExactly(Map.of("name", "Leipzig", "steps", 3L));
  }

  @Test
  void theSavedSummaryCountsTheFlaggedPeopleOfEachCity(@TempDir Path folder) throws Exception {
    String store = folder.resolve("summary").toString();
    FlagAndGroup.run(
        "../src-test-data/students.cypher", store, FriendsOfFriendsTest.localCluster());

    List<Map<String, Object>> expected =
        students
            .getLogicalGraph()
            .cypherTable(
                "MATCH (a:Person)-[:knows]->(b:Person) WHERE a.city <> b.city RETURN a.city AS city, count(DISTINCT a) AS people")
            .collect();
    assertThat(
            LogicalGraph.read(store, GradoopFlinkConfig.createConfig(new CollectionEnvironment()))
                .cypherTable("MATCH (g:Bridge) RETURN g.city AS city, g.people AS people")
                .collect())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(expected);
  }
}
