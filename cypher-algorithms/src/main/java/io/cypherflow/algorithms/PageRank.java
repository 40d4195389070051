package io.cypherflow.algorithms;

import io.cypherflow.Vertex;
import io.cypherflow.lowering.ProcedureFlow;
import io.cypherflow.memory.Longs;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.Errors;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * PageRank as LDBC Graphalytics defines it: scores sum to one, and a vertex without arcs gives its
 * score to wherever a jump leads. Each vertex pulls from those that point to it. Scores are
 * fixed-point numbers, whose sums do not depend on the order.
 *
 * @param tolerance it stops once the scores of all vertices together change by no more
 */
record PageRank(Direction direction, double damping, int iterations, double tolerance)
    implements Algorithm {
  private static final double ONE = 0x1p61;

  @Override
  public @Nullable Step start(Worker worker, Topology graph) {
    return new Ranking(worker, graph, this).begin(0);
  }

  /** One worker's arrays, which serve each call in turn. */
  private static final class Ranking {
    private final Worker worker;
    private final Topology graph;
    private final PageRank settings;
    private final int size;
    private final Csr arriving;
    private final Longs leaving;
    private final Longs scores;

    /** What each vertex gives along an arc, or with weights for each unit of those. */
    private final Longs shares;

    /** The sum of the shares up to each arc of one range. */
    private final Longs totals;

    /** Null if a jump may lead anywhere. */
    private @Nullable BitSet sources;

    private int call;
    private int round;
    private long change;
    private long stuck;

    Ranking(Worker worker, Topology graph, PageRank settings) {
      this.worker = worker;
      this.graph = graph;
      this.settings = settings;
      size = graph.size();
      arriving = Csr.own(worker, graph, settings.direction.reversed());
      leaving = weightsLeaving();
      scores = worker.longs(size);
      shares = worker.longs(size);
      long[] most = {0};
      worker.forEachRange(
          size,
          (from, to) -> most[0] = Math.max(most[0], arriving.start(to) - arriving.start(from)));
      totals = worker.longs(most[0] + 1);
    }

    private Longs weightsLeaving() {
      Longs sums = worker.longs(size);
      if (!graph.isWeighted()) {
        graph
            .arcs(settings.direction, worker::owns)
            .count((from, more) -> sums.setDouble(from, sums.getDouble(from) + more));
        return sums;
      }
      PageArena memory = new PageArena();
      Csr lists = new Csr(size, graph.arcs(settings.direction, worker::owns), true, false, memory);
      worker.forEachOwn(
          size,
          vertex -> {
            double sum =
                LongStream.range(lists.start(vertex), lists.end(vertex))
                    .mapToDouble(lists::weight)
                    .sorted()
                    .sum();
            if (Double.isInfinite(sum)) {
              throw Errors.arithmetic("The weights of one vertex's edges overflow");
            }
            sums.setDouble(vertex, sum);
          });
      memory.release();
      return sums;
    }

    @Nullable Step begin(int next) {
      if (next == worker.calls.size()) {
        return null;
      }
      call = next;
      round = 0;
      sources = sourcesIn(ProcedureFlow.argumentsIn(worker.calls.get(call)).get(0));
      double each = ONE / (sources == null ? size : sources.cardinality());
      worker.forEachOwn(
          size, vertex -> scores.set(vertex, isSource(vertex) ? Math.round(each) : 0));
      return spread();
    }

    private @Nullable BitSet sourcesIn(@Nullable Object given) {
      if (given == null) {
        return null;
      }
      BitSet numbers = new BitSet();
      for (Object source : given instanceof List<?> list ? list : List.of(given)) {
        if (!(source instanceof Vertex vertex)) {
          throw Errors.expected(
              "`sources` of algo.pageRank", "a vertex or a list of vertices", source);
        } else if (graph.numberOf(vertex.id()) < 0) {
          throw Errors.argument(
              "`sources` of algo.pageRank has the vertex "
                  + vertex.id()
                  + ", which its `labels` leave out");
        }
        numbers.set(graph.numberOf(vertex.id()));
      }
      if (numbers.isEmpty()) {
        throw Errors.argument(
            "`sources` of algo.pageRank is empty. Leave it out to start from all vertices.");
      }
      return numbers;
    }

    private boolean isSource(int vertex) {
      return sources == null || sources.get(vertex);
    }

    private Step spread() {
      stuck = 0;
      worker.forEachRange(size, this::divide);
      worker.share(shares, size);
      worker.tell(stuck, change);
      return this::pull;
    }

    private void divide(int from, int to) {
      boolean weighted = graph.isWeighted();
      for (int vertex = from; vertex < to; vertex++) {
        double total = leaving.getDouble(vertex);
        stuck += total == 0 ? scores.get(vertex) : 0;
        // A weight may be so small that a score divided by it would overflow.
        double share = total == 0 ? 0 : (double) scores.get(vertex) / (weighted ? ONE : 1) / total;
        shares.set(vertex, weighted ? Double.doubleToRawLongBits(share) : (long) share);
      }
    }

    private @Nullable Step pull() {
      if (round == settings.iterations
          || (round > 0
              && settings.tolerance > 0
              && (double) worker.sum(1) <= settings.tolerance * ONE)) {
        worker.forEachOwn(
            size,
            vertex ->
                worker.report(
                    worker.calls.get(call),
                    graph.id(vertex),
                    null,
                    (double) scores.get(vertex) / ONE));
        return begin(call + 1);
      }
      round++;
      change = 0;
      double jump =
          ((1 - settings.damping) * ONE + settings.damping * (double) worker.sum(0))
              / (sources == null ? size : sources.cardinality());
      worker.forEachRange(size, (from, to) -> pull(from, to, jump));
      return spread();
    }

    private void pull(int from, int to, double jump) {
      long first = arriving.start(from);
      int arcs = Math.toIntExact(arriving.start(to) - first);
      // Most lists are short. One loop over all their arcs has no branch to mispredict, so its
      // cache misses overlap, and a vertex's sum is the difference of two running totals.
      long total = 0;
      if (graph.isWeighted()) {
        for (int i = 0; i < arcs; i++) {
          total +=
              (long)
                  (arriving.weight(first + i) * shares.getDouble(arriving.target(first + i)) * ONE);
          totals.set(i + 1L, total);
        }
      } else {
        for (int i = 0; i < arcs; i++) {
          total += shares.get(arriving.target(first + i));
          totals.set(i + 1L, total);
        }
      }
      for (int vertex = from; vertex < to; vertex++) {
        long sum =
            totals.get(arriving.end(vertex) - first) - totals.get(arriving.start(vertex) - first);
        long score = (long) ((isSource(vertex) ? jump : 0) + settings.damping * (double) sum);
        change += Math.abs(score - scores.get(vertex));
        scores.set(vertex, score);
      }
    }
  }
}
