package io.cypherflow.algorithms;

import io.cypherflow.memory.Ints;
import org.jspecify.annotations.Nullable;

/**
 * Finds the components of arcs that several workers have. Each joins its own, and then they merge
 * their forests in pairs, so nothing crosses for an edge. A component is named by its least vertex.
 */
final class UnionFind {
  private final Worker worker;
  private final int size;

  /** How far below each vertex its parent is, so that a new array has only roots. */
  private final Ints down;

  UnionFind(Worker worker, int size) {
    this.worker = worker;
    this.size = size;
    down = worker.ints(size);
  }

  void join(int one, int other) {
    // Most arcs lie within a component that is known, where both ends soon have one parent.
    if (one - down.get(one) != other - down.get(other)) {
      int first = find(one);
      int second = find(other);
      down.set(Math.max(first, second), Math.abs(first - second));
    }
  }

  /** Halves the way as it goes. */
  int find(int vertex) {
    int at = vertex;
    for (int step = down.get(at); step != 0; step = down.get(at)) {
      int both = step + down.get(at - step);
      down.set(at, both);
      at -= both;
    }
    return at;
  }

  /** By the given step, {@link #find} knows the arcs of all workers. */
  Algorithm.@Nullable Step merge(Algorithm.Step then) {
    return worker.workers == 1 ? then.run() : merge(1, then);
  }

  /**
   * In each round a worker hears from one that is twice as far away, and so in the end from all.
   */
  private Algorithm.Step merge(int distance, Algorithm.Step then) {
    int receiver = (worker.number + distance) % worker.workers;
    for (int vertex = 0; vertex < size; vertex++) {
      if (down.get(vertex) != 0) {
        worker.to(receiver).writeInt(vertex).writeInt(find(vertex));
      }
    }
    return () -> {
      worker.read(message -> join(message.readInt(), message.readInt()));
      return 2 * distance < worker.workers ? merge(2 * distance, then) : then.run();
    };
  }
}
