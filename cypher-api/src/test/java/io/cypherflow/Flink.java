package io.cypherflow;

import io.cypherflow.minicluster.SmallJobs;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * The environments that tests run in. The collection environment hides bugs that a cluster shows.
 */
public enum Flink {
  COLLECTION,
  CLUSTER,
  CLUSTER_REUSING_OBJECTS;

  private static EmbeddedFlink cluster;

  public GradoopFlinkConfig config() {
    ExecutionEnvironment environment =
        this == COLLECTION ? new CollectionEnvironment() : cluster().newEnvironment();
    // The graphs of tests are so small that no query would reach the cluster.
    environment.getConfiguration().set(SmallJobs.IN_CLIENT, false);
    if (this == CLUSTER_REUSING_OBJECTS) {
      environment.getConfig().enableObjectReuse();
    }
    return GradoopFlinkConfig.createConfig(environment);
  }

  private static synchronized EmbeddedFlink cluster() {
    if (cluster == null) {
      cluster = EmbeddedFlink.start(2);
      Runtime.getRuntime().addShutdownHook(new Thread(cluster::close));
    }
    return cluster;
  }
}
