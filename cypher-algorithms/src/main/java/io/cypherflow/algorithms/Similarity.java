package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import io.cypherflow.values.Cancellation;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Compares the sets of neighbours of all vertices that share one. It takes one vertex at a time, so
 * a hub costs time and no memory. With weights, the sets are vectors.
 */
record Similarity(Direction direction, Metric metric, int topK, double cutoff)
    implements Algorithm {
  enum Metric {
    JACCARD,
    OVERLAP,
    COSINE
  }

  private record Match(ElementId other, double similarity) {
    /** The worst comes first. */
    static final Comparator<Match> ORDER =
        Comparator.comparingDouble(Match::similarity)
            .thenComparing(
                Match::other,
                Comparator.comparingLong(ElementId::high)
                    .thenComparingInt(ElementId::low)
                    .reversed());
  }

  @Override
  public boolean readsAllEdges() {
    return true;
  }

  @Override
  public @Nullable Step start(Worker worker, Topology graph) {
    int size = graph.size();
    Csr forwards = Csr.all(worker, graph, direction).simple(true, Csr.Parallel.SUM);
    Csr backwards =
        direction == Direction.BOTH
            ? forwards
            : Csr.all(worker, graph, direction.reversed()).simple(true, Csr.Parallel.SUM);
    Longs sizes = worker.longs(size);
    for (int vertex = 0; vertex < size; vertex++) {
      double sum = 0;
      for (long at = forwards.start(vertex), end = forwards.end(vertex); at < end; at++) {
        sum += common(forwards.weight(at), forwards.weight(at));
      }
      sizes.setDouble(vertex, sum);
    }
    Longs shared = worker.longs(size);
    Ints met = worker.ints(size);
    worker.forEachOwn(
        size,
        vertex -> {
          PriorityQueue<Match> best = new PriorityQueue<>(Match.ORDER);
          for (int i = meet(vertex, forwards, backwards, shared, met) - 1; i >= 0; i--) {
            int other = met.get(i);
            double similarity =
                Math.min(
                    1,
                    of(shared.getDouble(other), sizes.getDouble(vertex), sizes.getDouble(other)));
            shared.set(other, 0);
            if (other != vertex
                && similarity >= cutoff
                && (best.size() < topK || similarity >= best.element().similarity)) {
              offer(new Match(graph.id(other), similarity), best);
            }
          }
          best.forEach(
              match ->
                  worker.calls.forEach(
                      call ->
                          worker.report(call, graph.id(vertex), match.other, match.similarity)));
        });
    return null;
  }

  private void offer(Match match, PriorityQueue<Match> best) {
    if (best.size() < topK) {
      best.add(match);
    } else if (Match.ORDER.compare(match, best.element()) > 0) {
      best.remove();
      best.add(match);
    }
  }

  /** Sums what each other vertex has in common with one, and gives how many have anything. */
  private int meet(int vertex, Csr forwards, Csr backwards, Longs shared, Ints met) {
    int count = 0;
    for (long first = forwards.start(vertex), end = forwards.end(vertex); first < end; first++) {
      Cancellation.check();
      int middle = forwards.target(first);
      for (long second = backwards.start(middle), last = backwards.end(middle);
          second < last;
          second++) {
        int other = backwards.target(second);
        double more = common(forwards.weight(first), backwards.weight(second));
        if (more > 0 && shared.get(other) == 0) {
          met.set(count++, other);
        }
        shared.setDouble(other, shared.getDouble(other) + more);
      }
    }
    return count;
  }

  private double common(double one, double other) {
    return metric == Metric.COSINE ? one * other : one < other ? one : other;
  }

  private double of(double common, double one, double other) {
    return common
        / switch (metric) {
          case JACCARD -> one + other - common;
          case OVERLAP -> Math.min(one, other);
          case COSINE -> Math.sqrt(one * other);
        };
  }
}
