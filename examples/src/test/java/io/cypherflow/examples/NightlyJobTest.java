package io.cypherflow.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.EmbeddedFlink;
import io.cypherflow.GraphDataSink;
import io.cypherflow.LogicalGraph;
import java.nio.file.Path;
import java.util.Map;
import org.apache.flink.api.java.CollectionEnvironment;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NightlyJobTest {
  private static final String BANK =
      """
      CREATE (a:Account {email: 'ann@x'}), (b:Account {email: 'bob@x'}),
        (m:Account {email: 'Mule@x'}), (n:Account {email: 'mule@X'}),
        (a)-[:transfer {amount: 6000}]->(m), (b)-[:transfer {amount: 7000}]->(n),
        (m)-[:transfer {amount: 9000}]->(n), (a)-[:transfer {amount: 20}]->(b)""";

  @TempDir Path folder;

  @Test
  void aCustomerWhoCollectsOnTwoAccountsIsFrozen() {
    LogicalGraph bank =
        LogicalGraph.fromScript(BANK, GradoopFlinkConfig.createConfig(new CollectionEnvironment()));
    assertThat(
            NightlyJob.screen(bank, 10_000)
                .cypherTable("MATCH (a {frozen: true}) RETURN a.email AS email ORDER BY email")
                .collect())
        .containsExactly(Map.of("email", "Mule@x"), Map.of("email", "mule@X"));
  }

  @Test
  void onAClusterItSavesTheGraphAndTheAlerts() throws Exception {
    GradoopFlinkConfig config = GradoopFlinkConfig.createConfig(new CollectionEnvironment());
    String store = folder.resolve("bank").toString();
    LogicalGraph.fromScript(BANK, config).writeTo(new GraphDataSink(store, config));
    config.getExecutionEnvironment().execute();
    try (EmbeddedFlink flink = EmbeddedFlink.start(2)) {
      NightlyJob.run(flink.newEnvironment(), store, folder.resolve("alerts.csv").toString());
    }
    assertThat(folder.resolve("alerts.csv")).hasContent("email,accounts\nmule@x,2");
    assertThat(
            LogicalGraph.read(store, config)
                .cypherTable("MATCH (c:Flagged) RETURN c.email AS email")
                .collect())
        .containsExactly(Map.of("email", "mule@x"));
  }
}
