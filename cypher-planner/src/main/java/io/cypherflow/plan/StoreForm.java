package io.cypherflow.plan;

import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * How a query uses a store's adjacency, and all that follows from that for its plan.
 *
 * <p>A chained task reads whichever lists it needs, so it can finish any match by itself. A
 * partitioned task reads only its own vertices, and sends a partial match on to the next owner.
 */
public enum StoreForm {
  /** Not at all, as where the graph is no store. */
  NONE,
  /** Each task looks up whatever it needs. */
  CHAINED,
  /** Rows travel to the task that owns their next vertex. */
  PARTITIONED;

  /** In nanoseconds, what it takes to send one partial match to another task. */
  private static final double SEND = 50;

  /** Whether patterns are matched by traversals, and not by scans and joins. */
  public boolean traverses() {
    return this != NONE;
  }

  /** Whether the task that starts a match also finishes it, so that it can stop early. */
  public boolean matchesInOneTask() {
    return this == CHAINED;
  }

  /** Whether a task can read only the vertices that it owns. */
  public boolean isPartitioned() {
    return this == PARTITIONED;
  }

  public double costOfSending() {
    return isPartitioned() ? SEND : 0;
  }

  /** The form for one pattern. A search between bound ends is chained on any store. */
  public StoreForm of(Subpattern pattern) {
    return pattern.isSearchBetweenEnds() ? CHAINED : this;
  }

  /** Whether one task can tell if a row with these variables has a match. */
  public boolean decidesInOneTask(Subpattern pattern, List<Variable> bound) {
    return matchesInOneTask()
        || (pattern.edges().size() <= 1
            && pattern.varLengths().isEmpty()
            && pattern.predicates().stream()
                .allMatch(it -> bound.containsAll(Expressions.variables(it))));
  }

  /** Whether a fetch finds its elements in the store, and needs no join with a scan. */
  public boolean looksUp(LogicalOperator.Fetch fetch) {
    return this == CHAINED
        && (fetch.loaded().type().is(Kind.VERTEX) || fetch.source().type().is(Kind.PATH));
  }

  /**
   * The paths of a finished plan that must be joins after all. A partitioned traversal reads no
   * element on a path's way, and keeps no visits.
   */
  public Set<Variable> pathsToJoin(Plan root) {
    Set<Variable> paths = new HashSet<>();
    for (Plan node : root.nodes().toList()) {
      if (isPartitioned() && node.operator() instanceof LogicalOperator.Traverse traverse) {
        traverse.patterns().stream()
            .filter(pattern -> !pattern.isSearchBetweenEnds())
            .flatMap(pattern -> pattern.varLengths().stream())
            .filter(
                it ->
                    it.goal() != LogicalOperator.Goal.EVERY_PATH
                        || node.columns().contains(it.path())
                        || traverse.read().contains(it.path()))
            .forEach(it -> paths.add(it.path()));
      }
    }
    return paths;
  }
}
