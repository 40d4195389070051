package io.cypherflow;

import org.jspecify.annotations.NullMarked;

/** How the order of a pattern's joins is chosen. It never changes the result. */
@NullMarked
public enum PlannerKind {
  /** Always takes the join with the smallest estimated result next. */
  GREEDY,
  /** Compares all join trees of a small pattern, and is greedy on a large one. */
  EXHAUSTIVE,
  /** Ignores statistics, and starts where the pattern says the most. */
  RULES
}
