package io.cypherflow.plan;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The one list of what changes a query's speed and never its result, in the order of planning.
 * Tests and the benchmark turn each off.
 */
public enum Optimization {
  // While clauses are planned. These choose between plans by their cost, or plan a pattern twice.
  /** {@code TraversalPlanner}. Without it a store is scanned and joined like any other source. */
  TRAVERSE,
  /** Without it a store's traversals are always {@link StoreForm#PARTITIONED partitioned}. */
  CHAIN_LOOKUPS,
  /** {@code EarlyStop} */
  STOP_EARLY,
  /** {@code ValueJoins} */
  JOIN_VALUES,
  /** {@code LongLists} */
  READ_LISTS_EARLY,
  /** {@code IndependentOptionals} */
  SPLIT_OPTIONALS,

  // Rewrites of the finished logical plan.
  /** {@code FetchLate} */
  FETCH_LATE,
  /** {@code SearchReachableEnds} */
  SEARCH_ENDS,
  /** {@code IntersectNeighbours} */
  INTERSECT,
  /** {@code StopAtFirstPair} */
  FIRST_PAIR,
  /** {@code CollapseBeforeJoining} */
  COLLAPSE,
  /** {@code PassKeysToScans} */
  PASS_KEYS,
  /** {@code SpreadHubs} */
  SPREAD_HUBS,
  /** {@code ShareRepeatedPlans} */
  SHARE_PLANS,
  /** {@code CutOffTraversals} */
  CUT_OFF,
  /** {@code GroupByNumbers} */
  NUMBER_KEYS,

  // While the physical plan is assembled.
  /** {@link JoinStrategies} */
  BROADCAST,
  /** {@code SharedReads} */
  SHARE_SCANS,
  /** {@code JoinAssembler} */
  REUSE_PARTITIONS;

  /** A system property that lists some to leave out, for experiments. */
  public static final String WITHOUT = "cypherflow.internal.without";

  public static Set<Optimization> defaults() {
    Set<Optimization> all = EnumSet.allOf(Optimization.class);
    List<String> off = List.of(System.getProperty(WITHOUT, "").split(",", -1));
    all.removeIf(optimization -> off.contains(optimization.name()));
    return all;
  }
}
