package io.cypherflow.algorithms;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A graph algorithm, as the steps that each {@link Worker} takes. All workers take the same steps,
 * one in each round of a Flink iteration, and what one sends arrives before the next step.
 *
 * <pre>{@code
 * worker.tell(ownDegrees);
 * return () -> { long all = worker.sum(); ...; return null; };
 * }</pre>
 *
 * No result may depend on the number of workers, or on the order of messages. So an algorithm sums
 * integers and not floats, and breaks every tie.
 */
interface Algorithm extends Serializable {
  /** What a worker does in one round. */
  interface Step {
    /** Gives the next step, or null in all workers at once when the results have been reported. */
    @Nullable Step run();
  }

  @Nullable Step start(Worker worker, Topology graph);

  /** Whether a worker reads the edges of all vertices, and not only those of its own. */
  default boolean readsAllEdges() {
    return false;
  }

  default boolean namesEdges() {
    return false;
  }
}
