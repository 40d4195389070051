package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The part of a graph that an algorithm sees, in one worker. Its vertices are numbered from zero,
 * alike in all workers.
 */
interface Topology {
  int size();

  ElementId id(int vertex);

  /** Negative for a vertex that is left out. */
  int numberOf(ElementId id);

  /** Null unless the algorithm was given the key of one. */
  @Nullable Long seed(int vertex);

  boolean isWeighted();

  /**
   * The arcs that leave the wanted vertices, which must be the worker's own unless it {@link
   * Algorithm#readsAllEdges}.
   */
  Arcs arcs(Direction direction, IntPredicate wanted);
}
