package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.Cancellation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Arcs in compressed sparse rows: those of a vertex lie side by side.
 *
 * <pre>
 * for (long at = lists.start(v), end = lists.end(v); at &lt; end; at++) { ... lists.target(at) ... }
 * </pre>
 */
final class Csr {
  /** What a {@link #simple} graph makes of the weights of parallel arcs. */
  enum Parallel {
    SUM,
    LEAST
  }

  private final int size;
  private final Longs starts;
  private final Ints targets;
  private final @Nullable Longs weights;
  private final @Nullable Longs edgeHigh;
  private final @Nullable Ints edgeLow;

  /** Takes two passes over the arcs, and leaves each list in their order. */
  Csr(int size, Arcs arcs, boolean weighted, boolean named, PageArena memory) {
    this.size = size;
    Longs next = new Longs(size + 2L, memory);
    arcs.count((from, more) -> next.add(from + 2L, more));
    for (int vertex = 0; vertex < size; vertex++) {
      next.add(vertex + 2L, next.get(vertex + 1L));
    }
    starts = next;
    long count = next.get(size + 1L);
    targets = new Ints(count, memory);
    weights = weighted ? new Longs(count, memory) : null;
    edgeHigh = named ? new Longs(count, memory) : null;
    edgeLow = named ? new Ints(count, memory) : null;
    arcs.forEach(this::put);
  }

  /** The arcs of a worker's own vertices. */
  static Csr own(Worker worker, Topology graph, Direction direction) {
    return new Csr(
        graph.size(),
        graph.arcs(direction, worker::owns),
        graph.isWeighted(),
        false,
        worker.memory);
  }

  static Csr all(Worker worker, Topology graph, Direction direction) {
    return new Csr(
        graph.size(),
        graph.arcs(direction, vertex -> true),
        graph.isWeighted(),
        false,
        worker.memory);
  }

  private void put(int from, int to, double weight, @Nullable ElementId edge) {
    long at = starts.add(from + 1L, 1);
    targets.set(at, to);
    if (weights != null) {
      weights.setDouble(at, weight);
    }
    if (edgeHigh != null && edge != null) {
      edgeHigh.set(at, edge.high());
      requireNonNull(edgeLow).set(at, edge.low());
    }
  }

  long start(int vertex) {
    return starts.get(vertex);
  }

  long end(int vertex) {
    return starts.get(vertex + 1L);
  }

  int degree(int vertex) {
    return (int) (end(vertex) - start(vertex));
  }

  long arcs() {
    return starts.get(size);
  }

  int target(long at) {
    return targets.get(at);
  }

  /** For arcs without weights or ids. */
  void swap(long one, long other) {
    int target = targets.get(one);
    targets.set(one, targets.get(other));
    targets.set(other, target);
  }

  double weight(long at) {
    return weights == null ? 1 : weights.getDouble(at);
  }

  ElementId edge(long at) {
    return new ElementId(requireNonNull(edgeHigh).get(at), requireNonNull(edgeLow).get(at));
  }

  /** Sorts each list, and makes one arc of those that are parallel. Edges lose their ids. */
  Csr simple(boolean keepsLoops, Parallel rule) {
    long[] order = {};
    double[] copied = {};
    long kept = 0;
    for (int vertex = 0; vertex < size; vertex++) {
      Cancellation.check();
      long start = start(vertex);
      int degree = degree(vertex);
      if (order.length < degree) {
        order = new long[degree];
        copied = new double[weights == null ? 0 : degree];
      }
      for (int i = 0; i < degree; i++) {
        order[i] = (long) target(start + i) << Integer.SIZE | i;
        if (weights != null) {
          copied[i] = weight(start + i);
        }
      }
      Arrays.sort(order, 0, degree);
      starts.set(vertex, kept);
      for (int i = 0, end; i < degree; i = end) {
        int target = (int) (order[i] >>> Integer.SIZE);
        end = i + 1;
        while (end < degree && order[end] >>> Integer.SIZE == target) {
          end++;
        }
        if (keepsLoops || target != vertex) {
          if (weights != null) {
            weights.setDouble(kept, merged(order, i, end, copied, rule));
          }
          targets.set(kept++, target);
        }
      }
    }
    starts.set(size, kept);
    return this;
  }

  /** Floats are added from the least on, since their sum depends on the order. */
  private static double merged(long[] order, int from, int to, double[] weights, Parallel rule) {
    if (to - from == 1) {
      return weights[(int) order[from]];
    }
    double[] sorted = new double[to - from];
    Arrays.setAll(sorted, i -> weights[(int) order[from + i]]);
    Arrays.sort(sorted);
    return rule == Parallel.LEAST ? sorted[0] : Arrays.stream(sorted).sum();
  }
}
