package io.cypherflow.algorithms;

import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Louvain's communities (Blondel et al., 2008). Each {@link LouvainLevel} moves nodes between
 * communities, which then become the nodes of the next. A move can leave a community in pieces, so
 * in the end each is cut into its components, which can only raise the modularity.
 */
record Louvain(double resolution) implements Algorithm {
  /**
   * Weights are rounded to so many bits of the heaviest. They are then whole, and all their sums
   * exact.
   */
  private static final int BITS = 20;

  @Override
  public Step start(Worker worker, Topology graph) {
    double[] heaviest = {0};
    long[] arcs = {0};
    graph
        .arcs(Direction.BOTH, worker::owns)
        .forEach(
            (from, to, weight, edge) -> {
              heaviest[0] = Math.max(heaviest[0], weight);
              arcs[0]++;
            });
    // The bits of floats that are not negative sort as the floats do.
    worker.tell(Double.doubleToLongBits(heaviest[0]), arcs[0]);
    return () ->
        new Run(worker, graph, resolution, Double.longBitsToDouble(worker.max(0)))
            .first(worker.sum(1));
  }

  private static final class Run {
    private final Worker worker;
    private final Topology graph;
    private final double resolution;
    private final int size;
    private final Arcs own;

    /** Each vertex's node in the level at hand. */
    private final Ints nodes;

    Run(Worker worker, Topology graph, double resolution, double heaviest) {
      this.worker = worker;
      this.graph = graph;
      this.resolution = resolution;
      size = graph.size();
      int shift = graph.isWeighted() ? BITS - Math.getExponent(heaviest) : 0;
      own =
          visitor ->
              graph
                  .arcs(Direction.BOTH, worker::owns)
                  .forEach(
                      (from, to, weight, edge) ->
                          visitor.accept(
                              from,
                              to,
                              shift == 0 ? Math.rint(weight) : Math.rint(Math.scalb(weight, shift)),
                              null));
      nodes = worker.ints(size);
      IntStream.range(0, size).forEach(vertex -> nodes.set(vertex, vertex));
    }

    Step first(long arcs) {
      if (LouvainLevel.isSmall(arcs)) {
        own.forEach(
            (from, to, weight, edge) -> LouvainLevel.send(worker, from, to, (long) weight, true));
        return () -> climb(LouvainLevel.received(worker, size, true, resolution));
      }
      return climb(new LouvainLevel(worker, size, own, graph.isWeighted(), false, resolution));
    }

    private Step climb(LouvainLevel level) {
      return level.settle(
          () -> {
            int communities = level.renumber();
            if (communities == level.size) {
              level.release();
              worker.deal(size);
              return connect();
            }
            IntStream.range(0, size)
                .forEach(vertex -> nodes.set(vertex, level.communityOf(nodes.get(vertex))));
            return level.contract(communities, this::climb);
          });
    }

    private @Nullable Step connect() {
      UnionFind parts = new UnionFind(worker, size);
      Longs degrees = worker.longs(size);
      long[] inside = {0};
      own.forEach(
          (from, to, weight, edge) -> {
            degrees.add(from, (long) weight);
            if (nodes.get(from) == nodes.get(to)) {
              parts.join(from, to);
              inside[0] += (long) weight;
            }
          });
      return parts.merge(
          () -> {
            worker.share(degrees, size);
            worker.tell(inside);
            return () -> {
              Double modularity = modularity(parts, degrees, worker.sum(0));
              return worker.reportEach(
                  graph, vertex -> new Object[] {(long) parts.find(vertex), modularity});
            };
          });
    }

    private double modularity(UnionFind parts, Longs degrees, long inside) {
      Longs totals = worker.longs(size);
      double all = 0;
      for (int vertex = 0; vertex < size; vertex++) {
        totals.add(parts.find(vertex), degrees.get(vertex));
        all += (double) degrees.get(vertex);
      }
      double squares =
          IntStream.range(0, size)
              .mapToDouble(part -> (double) totals.get(part) * (double) totals.get(part))
              .sum();
      return all == 0 ? 0 : (double) inside / all - resolution * squares / (all * all);
    }
  }
}
