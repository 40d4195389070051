package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Seeds;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Brandes's method (2001), with the sources dealt out to the workers. Loops and parallel edges do
 * not count. Where edges go both ways, a path and its reverse count as one.
 *
 * @param samples the most sources. Those with the least hashes of their ids stand for all.
 */
record Betweenness(Direction direction, int samples) implements Algorithm {
  /**
   * A score is kept as a whole part and so many parts of one, whose sums do not depend on the
   * order.
   */
  private static final double PARTS = 0x1p32;

  @Override
  public boolean readsAllEdges() {
    return true;
  }

  @Override
  public Step start(Worker worker, Topology graph) {
    int size = graph.size();
    Search search = new Search(worker, graph, direction);
    long bound = samples >= size ? Long.MAX_VALUE : hashOfLastSample(graph);
    int sources = 0;
    for (int source = 0; source < size; source++) {
      if (hash(graph, source) <= bound && sources++ % worker.workers == worker.number) {
        search.from(source);
      }
    }
    double scale = (double) size / sources / (direction == Direction.BOTH ? 2 : 1);
    worker.sendCounts(size, search.wholes, search.parts);
    return () -> {
      worker.addCounts(search.wholes, search.parts);
      return worker.reportEach(
          graph,
          vertex ->
              new Object[] {
                scale
                    * ((double) search.wholes.get(vertex)
                        + (double) search.parts.get(vertex) / PARTS)
              });
    };
  }

  private static long hash(Topology graph, int vertex) {
    ElementId id = graph.id(vertex);
    return Seeds.derive(id.high(), id.low());
  }

  private long hashOfLastSample(Topology graph) {
    PriorityQueue<Long> least = new PriorityQueue<>(Comparator.reverseOrder());
    for (int vertex = 0; vertex < graph.size(); vertex++) {
      long hash = hash(graph, vertex);
      if (least.size() < samples || hash < least.element()) {
        least.add(hash);
      }
      if (least.size() > samples) {
        least.remove();
      }
    }
    return least.element();
  }

  private static final class Search {
    final Longs wholes;
    final Longs parts;
    private final Csr lists;
    private final @Nullable Frontier frontier;

    /** Three floats for each vertex, side by side since they are read together. */
    private final Longs state;

    private static final int DISTANCE = 0;
    private static final int PATHS = 1;
    private static final int SHARE = 2;

    /** The vertices that have been reached, the nearest first. */
    private final Ints order;

    private int count;

    Search(Worker worker, Topology graph, Direction direction) {
      int size = graph.size();
      lists = Csr.all(worker, graph, direction).simple(false, Csr.Parallel.LEAST);
      wholes = worker.longs(size);
      parts = worker.longs(size);
      state = worker.longs(3L * size);
      order = worker.ints(size);
      frontier =
          !graph.isWeighted()
              ? null
              : new Frontier(
                  worker,
                  size,
                  (one, other) ->
                      get(one, DISTANCE) != get(other, DISTANCE)
                          ? get(one, DISTANCE) < get(other, DISTANCE)
                          : one < other);
    }

    private double get(int vertex, int field) {
      return state.getDouble(3L * vertex + field);
    }

    private void set(int vertex, int field, double value) {
      state.setDouble(3L * vertex + field, value);
    }

    void from(int source) {
      Cancellation.check();
      count = 0;
      reach(source, 0, 1);
      for (int settled = 0; frontier == null ? settled < count : !frontier.isEmpty(); settled++) {
        if (frontier != null) {
          order.set(count++, frontier.take());
        }
        expand(order.get(settled));
      }
      for (int i = count - 1; i > 0; i--) {
        credit(order.get(i));
      }
      for (int i = 0; i < count; i++) {
        set(order.get(i), PATHS, 0);
      }
    }

    private void expand(int vertex) {
      double paths = get(vertex, PATHS);
      double own = get(vertex, DISTANCE);
      for (long at = lists.start(vertex), end = lists.end(vertex); at < end; at++) {
        int next = lists.target(at);
        double distance = own + lists.weight(at);
        if (distance == own) {
          throw Errors.argument(
              "algo.betweenness needs weights above 0, since shortest paths could else go round in circles");
        } else if (get(next, PATHS) == 0 || distance < get(next, DISTANCE)) {
          reach(next, distance, paths);
        } else if (distance == get(next, DISTANCE)) {
          set(next, PATHS, get(next, PATHS) + paths);
        }
      }
    }

    private void reach(int vertex, double distance, double paths) {
      set(vertex, DISTANCE, distance);
      set(vertex, PATHS, paths);
      if (frontier == null) {
        order.set(count++, vertex);
      } else {
        frontier.offer(vertex);
      }
    }

    /** Call it after all vertices that are farther away. */
    private void credit(int vertex) {
      double own = get(vertex, DISTANCE);
      double beyond = 0;
      for (long at = lists.start(vertex), end = lists.end(vertex); at < end; at++) {
        beyond +=
            get(lists.target(at), DISTANCE) == own + lists.weight(at)
                ? get(lists.target(at), SHARE)
                : 0;
      }
      double paths = get(vertex, PATHS);
      if (Double.isInfinite(paths)) {
        throw Errors.arithmetic(
            "algo.betweenness has found more shortest paths between two vertices than a float can count");
      }
      double dependency = paths * beyond;
      set(vertex, SHARE, (1 + dependency) / paths);
      if (dependency > 0) {
        wholes.add(vertex, (long) dependency);
        parts.add(vertex, Math.round((dependency - Math.floor(dependency)) * PARTS));
      }
    }
  }
}
