package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.memory.Longs;
import io.cypherflow.values.Seeds;
import org.jspecify.annotations.Nullable;

/**
 * As LDBC Graphalytics defines it: all vertices at once take the commonest label of their
 * neighbours, and of several the least. Without a seed, a vertex's first label is a hash of its id,
 * so that any source of the graph gives the same.
 */
record LabelPropagation(Direction direction, int iterations) implements Algorithm {
  /** Weights are rounded to so many bits of a vertex's heaviest, so that their sums are exact. */
  private static final int BITS = 31;

  @Override
  public Step start(Worker worker, Topology graph) {
    Longs labels = worker.longs(graph.size());
    worker.forEachOwn(
        graph.size(),
        vertex -> {
          Long seed = graph.seed(vertex);
          ElementId id = graph.id(vertex);
          labels.set(vertex, seed != null ? seed : Seeds.derive(id.high(), id.low()) >>> 1);
        });
    worker.share(labels, graph.size());
    Csr lists = Csr.own(worker, graph, direction);
    Longs next = worker.longs(graph.size());
    return () -> vote(worker, graph, lists, labels, next, iterations);
  }

  private static @Nullable Step vote(
      Worker worker, Topology graph, Csr lists, Longs labels, Longs next, int left) {
    if (left == 0) {
      return worker.reportEach(graph, vertex -> new Object[] {labels.get(vertex)});
    }
    Votes votes = new Votes();
    long[] changed = {0};
    worker.forEachOwn(
        graph.size(),
        vertex -> {
          next.set(vertex, commonest(vertex, lists, labels, votes));
          changed[0] |= next.get(vertex) != labels.get(vertex) ? 1 : 0;
        });
    worker.share(next, graph.size());
    worker.tell(changed);
    return () -> vote(worker, graph, lists, next, labels, worker.sum(0) == 0 ? 0 : left - 1);
  }

  private static long commonest(int vertex, Csr lists, Longs labels, Votes votes) {
    double heaviest = 0;
    for (long at = lists.start(vertex), end = lists.end(vertex); at < end; at++) {
      heaviest = Math.max(heaviest, lists.weight(at));
    }
    double scale =
        Math.scalb(1.0, Math.min(Double.MAX_EXPONENT, BITS - Math.getExponent(heaviest)));
    votes.reset(lists.degree(vertex));
    for (long at = lists.start(vertex), end = lists.end(vertex); at < end; at++) {
      votes.add(labels.get(lists.target(at)), (long) (lists.weight(at) * scale));
    }
    long best = labels.get(vertex);
    long most = 0;
    for (int i = 0; i < votes.size(); i++) {
      if (votes.weight(i) > most
          || (votes.weight(i) == most && most > 0 && votes.label(i) < best)) {
        most = votes.weight(i);
        best = votes.label(i);
      }
    }
    return best;
  }
}
