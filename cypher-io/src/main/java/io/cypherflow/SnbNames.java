package io.cypherflow;

import org.jspecify.annotations.NullMarked;

/** Which labels and edge types LDBC SNB files are read with. */
@NullMarked
public enum SnbNames {
  /** Single labels, such as {@code Post} and {@code City}, and types such as {@code hasCreator}. */
  SNB,
  /**
   * What LDBC's Cypher queries expect: {@code Post:Message}, {@code City:Place}, {@code
   * HAS_CREATOR}.
   */
  NEO4J
}
