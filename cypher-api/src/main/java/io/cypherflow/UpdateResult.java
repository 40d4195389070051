package io.cypherflow;

import io.cypherflow.writing.LazyUpdate;

/**
 * All that a statement that writes gives. No job runs until a part is asked for. Each job runs the
 * statement anew, with the same ids and random values, and fails if the statement does.
 *
 * <pre>{@code
 * UpdateResult result = graph.updateWithResult("MATCH (a:Account) SET a.seen = true RETURN a.id");
 * result.graph().writeTo(new GraphDataSink("data/seen", config));
 * UpdateCounts counts = result.counts(); // One job saves and counts.
 * }</pre>
 */
public final class UpdateResult {
  private final LazyUpdate update;
  private final LogicalGraph graph;

  UpdateResult(LazyUpdate update, LogicalGraph graph) {
    this.update = update;
    this.graph = graph;
  }

  /** The graph with the changes. */
  public LogicalGraph graph() {
    return graph;
  }

  /** What it returns. Without {@code RETURN} there are no columns and no rows. */
  public CypherTable table() {
    return new CypherTable(update.table(), graph.lineage().derived());
  }

  /**
   * Runs a job, together with any sinks that the environment has, and counts the changes.
   *
   * @throws CypherException if the statement fails
   */
  public UpdateCounts counts() {
    return UpdateCounts.of(update.summary());
  }
}
