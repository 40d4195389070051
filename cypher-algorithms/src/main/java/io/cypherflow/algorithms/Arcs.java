package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import org.jspecify.annotations.Nullable;

/**
 * Edges in the direction that an algorithm follows them, in any order. They can be read again and
 * again.
 */
interface Arcs {
  /** Takes one arc. It has its edge's id only where the algorithm {@link Algorithm#namesEdges}. */
  interface Visitor {
    void accept(int from, int to, double weight, @Nullable ElementId edge);
  }

  /** Takes a number of arcs that leave a vertex. */
  interface Counter {
    void add(int from, int arcs);
  }

  void forEach(Visitor visitor);

  /** Counts each vertex's arcs, perhaps in several parts. A store need not read them for that. */
  default void count(Counter counter) {
    forEach((from, to, weight, edge) -> counter.add(from, 1));
  }
}
