package io.cypherflow.scan;

import io.cypherflow.values.Kind;

/** Which of a graph's elements are wanted. A source may give more. */
public interface Selection {
  Kind kind();

  /** Whether elements with this EPGM label are wanted. */
  default boolean accepts(String label) {
    return true;
  }

  /** Whether edges between vertices with these EPGM labels are. */
  default boolean acceptsEnds(String source, String target) {
    return true;
  }

  /** Whether edges are that lack an end. */
  default boolean acceptsDangling() {
    return true;
  }
}
