package io.cypherflow.plan;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What changes a query's speed and never its result. Tests and the benchmark turn each off. */
public enum Optimization {
  BROADCAST,
  SEARCH_ENDS,
  FETCH_LATE,
  INTERSECT,
  COLLAPSE,
  SPREAD_HUBS,
  PASS_KEYS,
  SHARE_PLANS,
  SHARE_SCANS,
  REUSE_PARTITIONS,
  STOP_EARLY,
  /** Without it a store is scanned and joined like any other source. */
  TRAVERSE,
  /** Without it a store's traversals are always partitioned. */
  CHAIN_LOOKUPS;

  /** A system property that lists some to leave out, for experiments. */
  public static final String WITHOUT = "cypherflow.internal.without";

  public static Set<Optimization> defaults() {
    Set<Optimization> all = EnumSet.allOf(Optimization.class);
    List<String> off = List.of(System.getProperty(WITHOUT, "").split(",", -1));
    all.removeIf(optimization -> off.contains(optimization.name()));
    return all;
  }
}
