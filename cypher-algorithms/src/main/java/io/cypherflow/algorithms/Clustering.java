package io.cypherflow.algorithms;

import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;

/**
 * Counts each vertex's triangles, without loops and parallel edges. A vertex lists only its
 * neighbours of higher degree, which keeps a hub's list short, and each triangle is found once,
 * where two such lists meet.
 *
 * <p>The coefficient is that of LDBC Graphalytics: of the ordered pairs of neighbours, the share
 * that an edge joins.
 *
 * @param directed if not, an edge joins both pairs of its ends
 */
record Clustering(boolean directed) implements Algorithm {
  @Override
  public boolean readsAllEdges() {
    return true;
  }

  @Override
  public Step start(Worker worker, Topology graph) {
    int size = graph.size();
    Csr both =
        directed
            ? withDirections(worker, graph)
            : Csr.all(worker, graph, Direction.BOTH).simple(false, Csr.Parallel.LEAST);
    Csr higher =
        new Csr(
            size,
            visitor ->
                forEachArc(
                    both,
                    size,
                    (from, to, pairs, edge) -> {
                      if (both.degree(to) > both.degree(from)
                          || (both.degree(to) == both.degree(from) && to > from)) {
                        visitor.accept(from, to, pairs, null);
                      }
                    }),
            directed,
            false,
            worker.memory);
    Longs triangles = worker.longs(size);
    Longs pairs = worker.longs(size);
    Ints fromLowest = worker.ints(size);
    worker.forEachOwn(size, lowest -> count(lowest, higher, fromLowest, triangles, pairs));
    worker.sendCounts(size, triangles, pairs);
    return () -> {
      worker.addCounts(triangles, pairs);
      return worker.reportEach(
          graph,
          vertex ->
              new Object[] {
                triangles.get(vertex),
                pairs.get(vertex) == 0
                    ? 0.0
                    : (double) (pairs.get(vertex) * (directed ? 1 : 2))
                        / ((double) both.degree(vertex) * (both.degree(vertex) - 1))
              });
    };
  }

  /** Each arc weighs as many as there are directions between its ends. */
  private static Csr withDirections(Worker worker, Topology graph) {
    Csr out = Csr.all(worker, graph, Direction.OUT).simple(false, Csr.Parallel.LEAST);
    Arcs twice =
        visitor ->
            forEachArc(
                out,
                graph.size(),
                (from, to, weight, edge) -> {
                  visitor.accept(from, to, 1, null);
                  visitor.accept(to, from, 1, null);
                });
    return new Csr(graph.size(), twice, true, false, worker.memory).simple(false, Csr.Parallel.SUM);
  }

  private static void forEachArc(Csr lists, int size, Arcs.Visitor visitor) {
    for (int from = 0; from < size; from++) {
      for (long at = lists.start(from), end = lists.end(from); at < end; at++) {
        visitor.accept(from, lists.target(at), lists.weight(at), null);
      }
    }
  }

  /** Each corner counts the pairs that the opposite side joins. */
  private static void count(int lowest, Csr higher, Ints fromLowest, Longs triangles, Longs pairs) {
    long start = higher.start(lowest);
    long end = higher.end(lowest);
    for (long at = start; at < end; at++) {
      fromLowest.set(higher.target(at), (int) higher.weight(at));
    }
    for (long first = start; first < end; first++) {
      int middle = higher.target(first);
      for (long second = higher.start(middle), last = higher.end(middle); second < last; second++) {
        int highest = higher.target(second);
        if (fromLowest.get(highest) > 0) {
          triangles.add(lowest, 1);
          triangles.add(middle, 1);
          triangles.add(highest, 1);
          pairs.add(lowest, (long) higher.weight(second));
          pairs.add(middle, fromLowest.get(highest));
          pairs.add(highest, (long) higher.weight(first));
        }
      }
    }
    for (long at = start; at < end; at++) {
      fromLowest.set(higher.target(at), 0);
    }
  }
}
