package io.cypherflow.traversal;

/** The kernel of one {@link Move}, with those of all moves after it. */
interface Mover {
  /** What follows the last move. */
  Mover END = () -> 1;

  /** Goes through all ways to extend the {@link Frame}'s match, and gives their number. */
  long run();
}
