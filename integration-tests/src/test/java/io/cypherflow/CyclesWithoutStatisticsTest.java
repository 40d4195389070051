package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A graph of which nothing is known may have a hub, whose pairs of edges must not be listed. */
class CyclesWithoutStatisticsTest {
  /** 300 edges enter the hub and 300 leave it, which are 90,000 wedges. Few of them close. */
  private static final String HUB =
      """
      CREATE (hub {k: 0}) WITH hub UNWIND range(1, 300) AS k
      CREATE ({k: k})-[:E]->(hub)-[:E]->({k: -k});
      MATCH (a), (b) WHERE 0 < a.k <= 7 AND b.k = -a.k CREATE (a)-[:E]->(b);
      MATCH (a), (b) WHERE 7 < a.k <= 10 AND b.k = -a.k CREATE (a)<-[:E]-(b), (a)<-[:E]-(b)""";

  @TempDir static Path folder;
  private static String store;

  @BeforeAll
  static void write() {
    store = Stores.write(HUB, folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (a)-->(b)-->(c)<--(a)                 | 7
          (a)-->(b)-->(c)-->(a)                 | 18
          (a)--(b)--(c)--(a)                    | 78
          (a)-[:E]->(b)-[:E]->(c)<-[:E]-(a) WHERE a.k + c.k = b.k AND a.k - c.k > 4 | 5
          """)
  void aTriangleTakesFewRows(String pattern, String matches) throws Exception {
    for (Flink flink : List.of(Flink.COLLECTION, Flink.CLUSTER)) {
      LogicalGraph source = LogicalGraph.read(store, flink.config());
      // The store's statistics would follow its data sets.
      LogicalGraph unknown =
          LogicalGraph.of(
              source
                  .getFactory()
                  .fromCollections(source.getVertices().collect(), source.getEdges().collect()));
      String query = "MATCH " + pattern + " RETURN count(*)";

      assertThat(Tables.rows(unknown, query)).containsExactly(matches);
      String profile = unknown.profile(query, CypherOptions.defaults());
      assertThat(profile).contains("Ranked by rule");
      assertThat(Tables.actualRows(profile))
          .as(profile)
          .isNotEmpty()
          .allMatch(rows -> rows < 5_000);
    }
  }
}
