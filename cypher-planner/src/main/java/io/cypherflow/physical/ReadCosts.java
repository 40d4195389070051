package io.cypherflow.physical;

import io.cypherflow.values.Kind;
import java.util.Set;
import java.util.function.Predicate;

/** What the planner must know of a source, to decide which scans share a read. */
public interface ReadCosts {
  /**
   * The files or data sets that a scan reads. One read serves all scans whose parts are among those
   * of one of them. A source names none if reading again costs less than handing rows over.
   */
  default Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    return Set.of();
  }

  /** Whether the elements come from a dataflow that others may read too, and that must not wait. */
  default boolean isShared() {
    return false;
  }
}
