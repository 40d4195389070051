package io.cypherflow.change;

import io.cypherflow.values.Kind;

/** What a step gives. Its blocks of rows are each tagged with one of these. */
public enum Product {
  /** The rows of its slot. */
  ROWS,
  /** Each an {@link ElementImage}. */
  VERTICES,
  EDGES,
  /** The pages of its {@link DeleteSet}. */
  DELETE_SET,
  /** A {@link ChangeSummary} from each task. */
  SUMMARY;

  public static Product of(Kind kind) {
    return kind == Kind.VERTEX ? VERTICES : EDGES;
  }

  @SuppressWarnings("EnumOrdinal") // No block outlives the process that has planned it.
  public int tag() {
    return ordinal();
  }
}
