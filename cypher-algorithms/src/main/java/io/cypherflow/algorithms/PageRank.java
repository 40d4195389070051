package io.cypherflow.algorithms;

import io.cypherflow.kernel.Output;
import io.cypherflow.values.Errors;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * PageRank as LDBC Graphalytics defines it: scores sum to one, and a vertex without arcs gives its
 * score to all. Scores are fixed-point numbers, whose sums do not depend on the order.
 */
record PageRank(double damping, int iterations) implements ShardProgram.Reporting {
  private static final double ONE = 0x1p62;

  @Override
  public boolean round(Shard shard) {
    if (shard.round() == 0) {
      shard.outbox().tellAll(news -> news.writeLong(shard.size()));
      shard.save(new long[0], weightsLeaving(shard));
      return true;
    }
    List<long[]> saved = shard.saved();
    boolean first = shard.round() == 1;
    long vertices = first ? shard.sumOfNews() : saved.get(2)[0];
    long[] scores = new long[shard.size()];
    shard.inbox().read(Channel.OFFERS, message -> scores[message.readInt()] += message.readLong());
    double toEach =
        (first ? ONE : (1 - damping) * ONE + damping * (double) shard.sumOfNews())
            / (double) vertices;
    Arrays.setAll(scores, i -> Math.round(toEach + damping * (double) scores[i]));
    shard.save(scores, saved.get(1), new long[] {vertices});
    if (shard.round() > iterations) {
      return false;
    }
    spread(shard, scores, saved.get(1));
    return true;
  }

  /** As the bits of floats. */
  private static long[] weightsLeaving(Shard shard) {
    long[] ones = new long[shard.size()];
    Map<Integer, BigDecimal> others = new HashMap<>();
    shard.forEachArc(
        arc -> {
          if (arc.weight == 1) {
            ones[arc.source]++;
          } else {
            others.merge(arc.source, new BigDecimal(arc.weight), BigDecimal::add);
          }
        });
    return IntStream.range(0, ones.length)
        .mapToDouble(i -> (double) ones[i] + others.getOrDefault(i, BigDecimal.ZERO).doubleValue())
        .mapToLong(
            sum -> {
              if (Double.isInfinite(sum)) {
                throw Errors.arithmetic("The weights of one vertex's edges overflow");
              }
              return Double.doubleToLongBits(sum);
            })
        .toArray();
  }

  private static void spread(Shard shard, long[] scores, long[] leaving) {
    long stuck =
        IntStream.range(0, scores.length)
            .filter(i -> leaving[i] == 0)
            .mapToLong(i -> scores[i])
            .sum();
    shard.outbox().tellAll(news -> news.writeLong(stuck));
    shard.forEachArc(
        arc -> {
          if (arc.weight > 0) {
            double share = arc.weight / Double.longBitsToDouble(leaving[arc.source]);
            shard
                .outbox()
                .toVertex(Channel.OFFERS, arc.target)
                .writeLong((long) (share * (double) scores[arc.source]));
          }
        });
  }

  @Override
  public void report(Shard shard, Output out) {
    long[] scores = shard.saved().get(0);
    ShardRounds.reportEach(shard, out, i -> List.of((double) scores[i] / ONE));
  }
}
