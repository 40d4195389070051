package io.cypherflow;

import io.cypherflow.engine.OpenPackages;
import io.cypherflow.minicluster.EmbeddedCluster;
import io.cypherflow.values.Errors;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * A Flink cluster inside this JVM, as the command line uses it. It starts when the first job needs
 * it, sizes its memory for each job, listens on loopback only, and runs several jobs side by side.
 * Flink's local environment starts a new cluster for every job.
 *
 * <pre>{@code
 * try (EmbeddedFlink flink = EmbeddedFlink.start()) {
 *   LogicalGraph graph = LogicalGraph.read("data/social", flink.newConfig());
 *   graph.cypherTable("MATCH (p:Person) RETURN count(*) AS n").collect();
 * }
 * }</pre>
 */
public final class EmbeddedFlink implements AutoCloseable {
  private final EmbeddedCluster cluster;

  private EmbeddedFlink(EmbeddedCluster cluster) {
    this.cluster = cluster;
  }

  /** Makes a cluster with a parallel task for each core. It returns at once. */
  public static EmbeddedFlink start() {
    return start(Runtime.getRuntime().availableProcessors());
  }

  /**
   * Starts a cluster of another size.
   *
   * @param parallelism the number of parallel tasks, which no job may exceed
   * @throws CypherException if that is below 1
   */
  public static EmbeddedFlink start(int parallelism) {
    if (parallelism < 1) {
      throw Errors.argument("The parallelism must be 1 or more");
    }
    OpenPackages.require();
    return new EmbeddedFlink(new EmbeddedCluster(parallelism));
  }

  /**
   * An environment whose jobs run here. Interrupting the thread that waits for a job cancels it.
   */
  public ExecutionEnvironment newEnvironment() {
    return cluster.newEnvironment();
  }

  /** Gradoop's configuration around a new environment. */
  public GradoopFlinkConfig newConfig() {
    return GradoopFlinkConfig.createConfig(newEnvironment());
  }

  /** Stops the cluster, and removes its temporary files. */
  @Override
  public void close() {
    cluster.close();
  }
}
