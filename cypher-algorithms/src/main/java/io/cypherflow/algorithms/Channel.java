package io.cypherflow.algorithms;

/** What a block between workers holds. */
enum Channel {
  /** Makes a worker, in the first round. */
  START,
  /** Gives a worker its next step, even if nothing else is sent to it. */
  TICK,
  /** The arguments of the calls. */
  CALLS,
  /** The labels and types that the scans have met. */
  NAMES,
  VERTICES,
  EDGES,
  /** Ranges of an array that all workers have. */
  SHARED,
  /** A number from each worker. */
  NUMBERS,
  /** Messages of the algorithm's own. */
  DATA,
  RESULTS;

  /** A block's first byte. No block outlives its job, so the order may change. */
  @SuppressWarnings("EnumOrdinal")
  byte tag() {
    return (byte) ordinal();
  }

  boolean holds(byte[] block) {
    return block[0] == tag();
  }
}
