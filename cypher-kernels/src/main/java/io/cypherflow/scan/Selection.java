package io.cypherflow.scan;

import io.cypherflow.values.Kind;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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

  /** Whether elements are whose properties lie in these ranges. An unknown range is null. */
  default boolean acceptsValues(Function<String, @Nullable ValueRange> ranges) {
    return true;
  }
}
