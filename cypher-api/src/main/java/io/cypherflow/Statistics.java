package io.cypherflow;

import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.formats.StatisticsJob;
import io.cypherflow.statistics.GraphStatistics;

/** What the planner knows about a graph. Stale or wrong statistics cost time, never correctness. */
public final class Statistics {
  private final GraphStatistics model;

  Statistics(GraphStatistics model) {
    this.model = model;
  }

  /** Runs one Flink job over the graph, together with any sinks that its environment has. */
  public static Statistics compute(org.gradoop.flink.model.impl.epgm.LogicalGraph graph) {
    return new Statistics(
        StatisticsJob.of(LogicalGraph.of(graph).asOneGraph(), false).statistics());
  }

  /**
   * Reads a file that {@link #write} or {@code cypherflow stats} wrote, or a local folder of
   * Gradoop's statistics.
   */
  public static Statistics read(String path) {
    return new Statistics(StatisticsFiles.read(Storage.path(path)));
  }

  /** Writes a JSON file. It fails if there is one, unless {@code overwrite} is set. */
  public void write(String path, boolean overwrite) {
    try (PendingOutput output = PendingOutput.file(Storage.path(path), overwrite)) {
      StatisticsFiles.write(model, null, output);
    }
  }

  public long vertexCount() {
    return model.vertexCount();
  }

  public long edgeCount() {
    return model.edgeCount();
  }

  GraphStatistics model() {
    return model;
  }
}
