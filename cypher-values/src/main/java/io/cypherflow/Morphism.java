package io.cypherflow;

import org.jspecify.annotations.NullMarked;

/** Whether one {@code MATCH} may use the same vertex, or the same edge, more than once. */
@NullMarked
public enum Morphism {
  /** Homomorphism: it may. Cypher's rule for vertices. */
  HOMO,
  /** Isomorphism: it may not. Cypher's rule for edges. */
  ISO
}
