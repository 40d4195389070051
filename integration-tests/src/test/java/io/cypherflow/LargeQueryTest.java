package io.cypherflow;

import static io.cypherflow.Tables.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.files.Storage;
import io.cypherflow.generate.SocialGenerator;
import io.cypherflow.syntax.Script;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Long queries have many branches that rejoin, which only a cluster's optimizer has to handle. */
class LargeQueryTest {
  @TempDir static Path folder;
  private static Statistics statistics;

  @BeforeAll
  static void generate() throws IOException {
    SocialGenerator.of(40, 1).writeIndexedCsv(Storage.path(folder.toString()));
    statistics = Statistics.compute(read(Flink.COLLECTION));
  }

  private static LogicalGraph read(Flink flink) {
    return LogicalGraph.read(folder.toString(), flink.config());
  }

  static Stream<String> queries() throws IOException {
    try (InputStream in = LargeQueryTest.class.getResourceAsStream("/large-queries.cypher")) {
      return Script.split(new String(in.readAllBytes(), UTF_8)).stream().map(Script.Entry::text);
    }
  }

  @ParameterizedTest(name = "query {index}")
  @MethodSource("queries")
  void theClusterAgreesWithTheCollectionEnvironment(String query) {
    List<String> expected = rows(read(Flink.COLLECTION), query);
    assertThat(expected).isNotEmpty();
    // Joins are mixed here, all broadcast with statistics, and all shuffled behind a Gradoop
    // operator.
    assertThat(rows(read(Flink.CLUSTER), query)).isEqualTo(expected);
    assertThat(
            rows(
                read(Flink.CLUSTER)
                    .cypherTable(query, CypherOptions.defaults().withStatistics(statistics))))
        .isEqualTo(expected);
    assertThat(
            rows(
                read(Flink.CLUSTER_REUSING_OBJECTS).transformGraphHead((head, unused) -> head),
                query))
        .isEqualTo(expected);
  }
}
