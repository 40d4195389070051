package io.cypherflow;

import io.cypherflow.csv.CsvOptions;
import io.cypherflow.embedded.EmbeddedCluster;
import io.cypherflow.engine.Engine;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.writing.WritePlanning;
import org.jspecify.annotations.Nullable;

/**
 * Internal. The command line makes its cluster, its source and its options as a program does. This
 * gives it what is behind them, for its progress line, its notices and its writers.
 */
public final class Internals {
  private Internals() {}

  public static void watch(EmbeddedFlink flink, EmbeddedCluster.Watcher watcher) {
    flink.cluster().watch(watcher);
  }

  public static GraphDataSource withCsv(GraphDataSource source, CsvOptions options) {
    return source.with(options);
  }

  public static SplitGraph open(GraphDataSource source) {
    return source.detect();
  }

  /** Takes the statistics that are stored beside the graph, if there are any. */
  public static Engine engine(
      CypherOptions options, FlinkGraph graph, @Nullable GraphStatistics stored) {
    return options.engine(graph, stored);
  }

  public static WritePlanning writePlanning(CypherOptions options) {
    return options.writePlanning();
  }
}
