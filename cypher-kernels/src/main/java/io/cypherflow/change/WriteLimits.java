package io.cypherflow.change;

/**
 * The sizes at which a write takes the way that needs no memory. Tests pass in low ones.
 *
 * @param deleteSetIds the most ids that a {@link DeleteSet} broadcasts
 * @param matchesOnHeap the most matches of one key that a {@code MERGE} holds on the heap
 * @param smallBytes up to here an input, or what a step has given, is handled in the client
 * @param heldBytes the largest delta that a session keeps in memory, from where it travels with
 *     each job
 * @param layers the most steps that lie over a graph between two statements. Then they become a
 *     delta, and files a store.
 */
public record WriteLimits(
    long deleteSetIds, int matchesOnHeap, long smallBytes, long heldBytes, int layers) {
  public static final WriteLimits DEFAULTS = new WriteLimits(500_000, 100_000, 8 << 20, 2 << 20, 8);

  /** The same, under which a delete set is never a mark for all. */
  public WriteLimits listingAllIds() {
    return new WriteLimits(Integer.MAX_VALUE, matchesOnHeap, smallBytes, heldBytes, layers);
  }
}
