package io.cypherflow;

import io.cypherflow.engine.Watchdog;
import io.cypherflow.writing.ProgramGraph;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * All that a statement that writes gives. While it is {@link LogicalGraph#update lazy}, each job
 * that asks for a part runs the statement anew, with the same ids and random values, and fails if
 * the statement does.
 *
 * <pre>{@code
 * UpdateResult result = graph.updateWithResult("MATCH (a:Account) SET a.seen = true RETURN a.id");
 * result.graph().writeTo(new GraphDataSink("data/seen", config));
 * UpdateCounts counts = result.counts(); // One job saves and counts.
 * }</pre>
 */
public final class UpdateResult {
  private final ProgramGraph.Updated update;
  private final LogicalGraph graph;
  private final @Nullable Duration timeout;

  UpdateResult(ProgramGraph.Updated update, LogicalGraph graph, @Nullable Duration timeout) {
    this.timeout = timeout;
    this.update = update;
    this.graph = graph;
  }

  /** The graph with the changes. */
  public LogicalGraph graph() {
    return graph;
  }

  /** What it returns. Without {@code RETURN} there are no columns and no rows. */
  public CypherTable table() {
    return new CypherTable(update.table().get(), graph.lineage().derived(), timeout);
  }

  /**
   * Runs a job, together with any sinks that the environment has, and counts the changes.
   *
   * @throws CypherException if the statement fails
   */
  public UpdateCounts counts() {
    return UpdateCounts.of(Watchdog.within(timeout, update.counts()));
  }
}
