package io.cypherflow.change;

/**
 * The sizes at which a write takes the way that needs no memory. Tests pass in low ones.
 *
 * @param deleteSetIds the most ids that a {@link DeleteSet} broadcasts
 * @param matchesOnHeap the most matches of one key that a {@code MERGE} holds on the heap
 * @param smallBytes up to here an input, or what a step has given, is handled in the client
 * @param heldBytes the most changes that a session keeps on the heap, where they take several times
 *     as much and travel with each job
 */
public record WriteLimits(long deleteSetIds, int matchesOnHeap, long smallBytes, long heldBytes) {
  public static final WriteLimits DEFAULTS =
      new WriteLimits(
          500_000, 100_000, 8 << 20, Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 50));
}
