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

  /**
   * Runs one Flink job over the graph, together with any sinks that its environment has.
   *
   * @param graph the graph to count
   */
  public static Statistics compute(org.gradoop.flink.model.impl.epgm.LogicalGraph graph) {
    return new Statistics(
        StatisticsJob.of(LogicalGraph.of(graph).asOneGraph(), false).statistics());
  }

  /**
   * Reads a file that {@link #write} or {@code cypherflow stats} wrote, or a local folder of
   * Gradoop's statistics.
   *
   * @param path the file or folder
   * @throws CypherException if it is missing, or holds no statistics
   */
  public static Statistics read(String path) {
    return new Statistics(StatisticsFiles.read(Storage.path(path)));
  }

  /**
   * Writes a JSON file.
   *
   * @param path the file
   * @param overwrite whether it may exist already
   * @throws CypherException if it exists, and may not
   */
  public void write(String path, boolean overwrite) {
    try (PendingOutput output = PendingOutput.file(Storage.path(path), overwrite)) {
      StatisticsFiles.write(model, null, output);
    }
  }

  /** The number of vertices when the statistics were computed. */
  public long vertexCount() {
    return model.vertexCount();
  }

  /** The number of edges when the statistics were computed. */
  public long edgeCount() {
    return model.edgeCount();
  }

  GraphStatistics model() {
    return model;
  }
}
