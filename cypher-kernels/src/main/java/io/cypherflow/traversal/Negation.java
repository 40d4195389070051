package io.cypherflow.traversal;

/** Goes on only where some moves find no match. */
record Negation(Mover forbidden, Mover next) implements Mover {
  @Override
  public long run() {
    return forbidden.run() > 0 ? 0 : next.run();
  }
}
