package io.cypherflow.algorithms;

/** What a block holds. Each program uses those that it needs. */
enum Channel {
  /** A shard's ids and round. */
  VERTICES,
  /** Asks for another round. */
  GO_ON,
  ARCS,
  /** A vertex or an edge that is not numbered yet. */
  RAW_VERTICES,
  /** The labels and types that the scans have met. */
  NAMES,
  RAW_EDGES,
  /** What a shard leaves for itself. */
  STATE,
  /** What every shard is told. */
  NEWS,
  /** The arguments of a call. */
  CALLS,
  /** What goes along edges. */
  OFFERS,
  QUESTIONS,
  ANSWERS,
  MEMBERS,
  TOTALS,
  /** Edges that a program has made. */
  LINKS,
  /** An empty note that a program has had its first round. */
  BEGUN,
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
