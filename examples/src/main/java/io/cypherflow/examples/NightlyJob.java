package io.cypherflow.examples;

import io.cypherflow.CypherOptions;
import io.cypherflow.GraphDataSink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.TableOption;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.flink.util.GradoopFlinkConfig;

/** Six updates that read each other's writes: resolve, link, rank, flag, freeze and alert. */
public final class NightlyJob {
  private NightlyJob() {}

  /** Takes accounts with an {@code email}, and their {@code transfer}s. */
  public static LogicalGraph screen(LogicalGraph bank, long limit) {
    return bank.update(
            "MATCH (a:Account) MERGE (c:Customer {email: toLower(a.email)}) MERGE (c)-[:owns]->(a)")
        .update(
            """
            MATCH (c:Customer)-[:owns]->()-[t:transfer]->()<-[:owns]-(d:Customer) WHERE c <> d
            WITH c, d, sum(t.amount) AS total
            MERGE (c)-[p:pays]->(d) SET p.total = total""")
        .update(
            "CALL algo.pageRank({labels: 'Customer', types: 'pays', weight: 'total'}) YIELD node, score SET node.rank = score")
        .update(
            """
            MATCH (c:Customer) WITH avg(c.rank) AS usual
            MATCH (c:Customer)<-[p:pays]-() WHERE c.rank > usual
            WITH c, sum(p.total) AS received WHERE received > $limit SET c:Flagged""",
            CypherOptions.defaults().withParameter("limit", limit))
        .update("MATCH (:Flagged)-[:owns]->(a:Account) SET a.frozen = true")
        .update(
            """
            MATCH (c:Customer)-[:owns]->(a:Account {frozen: true}) WITH c, count(a) AS accounts
            CREATE (c)-[:has]->(:Alert {accounts: accounts})""");
  }

  /** Takes a store, which gets a new version, and the file for the alerts. */
  public static void main(String[] arguments) throws Exception {
    run(ExecutionEnvironment.getExecutionEnvironment(), arguments[0], arguments[1]);
  }

  static void run(ExecutionEnvironment environment, String store, String alerts) throws Exception {
    GradoopFlinkConfig config = GradoopFlinkConfig.createConfig(environment);
    LogicalGraph screened = screen(LogicalGraph.read(store, config), 10_000).materialize();
    screened.writeTo(new GraphDataSink(store, config), true);
    screened
        .cypherTable(
            "MATCH (c)-[:has]->(a:Alert) RETURN c.email AS email, a.accounts AS accounts ORDER BY email")
        .writeCsv(alerts, TableOption.OVERWRITE);
    environment.execute("Nightly screening");
  }
}
