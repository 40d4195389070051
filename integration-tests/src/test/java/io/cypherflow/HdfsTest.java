package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.files.Storage;
import io.cypherflow.generate.SocialGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store on a real HDFS, whose name node and data node listen on loopback. */
class HdfsTest {
  private static final String QUERY =
      "MATCH (p:Person {id: 7})-[k:knows]->(f)<-[:hasCreator]-(m)-[:replyOf*0..3]->(t:Post) RETURN k.creationDate, f.lastName, m.content, t.id";

  @Test
  void aStoreIsWrittenAndQueriedThere(@TempDir Path folder) throws Exception {
    String files = folder.resolve("csv").toString();
    SocialGenerator.of(100, 1).writeIndexedCsv(Storage.path(files));
    List<String> expected = Tables.rows(LogicalGraph.read(files, Flink.CLUSTER.config()), QUERY);
    assertThat(expected).isNotEmpty();
    Configuration settings = new Configuration();
    settings.setBoolean("dfs.client.read.shortcircuit", false);
    try (MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(settings, folder.resolve("hdfs").toFile()).build()) {
      String store = "hdfs://127.0.0.1:" + hdfs.getNameNodePort() + "/graphs/social";
      ExecutionEnvironment first = writing(files, store);
      ExecutionEnvironment second = writing(files, store);
      first.execute();
      assertThatThrownBy(second::execute)
          .hasStackTraceContaining("Another writer has published version 1");
      for (CypherOptions options :
          List.of(CypherOptions.defaults(), Stores.partitioned(CypherOptions.defaults()))) {
        assertThat(
                Tables.rows(
                    LogicalGraph.read(store, Flink.CLUSTER.config()).cypherTable(QUERY, options)))
            .containsExactlyInAnyOrderElementsOf(expected);
      }
    }
  }

  private static ExecutionEnvironment writing(String files, String store) throws IOException {
    GradoopFlinkConfig config = Flink.CLUSTER.config();
    LogicalGraph.read(files, config).writeTo(new GraphDataSink(store, config));
    return config.getExecutionEnvironment();
  }
}
