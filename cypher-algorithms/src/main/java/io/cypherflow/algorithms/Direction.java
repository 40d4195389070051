package io.cypherflow.algorithms;

/** Which way an algorithm follows edges. */
enum Direction {
  OUT,
  IN,
  BOTH;

  Direction reversed() {
    return this == OUT ? IN : this == IN ? OUT : BOTH;
  }

  boolean follows(boolean outgoing) {
    return this == BOTH || (this == OUT) == outgoing;
  }
}
