package io.cypherflow.plan;

/** How a query uses a store's adjacency. */
public enum StoreForm {
  /** Not at all, as where the graph is no store. */
  NONE,
  /** Each task looks up whatever it needs. */
  CHAINED,
  /**
   * Rows travel to the task that owns their next vertex, so each task reads only its share of the
   * store.
   */
  PARTITIONED
}
