package io.cypherflow.algorithms;

import io.cypherflow.kernel.Output;
import java.util.List;

/**
 * As LDBC Graphalytics defines it: all vertices at once take the commonest label of their
 * neighbours, and of several the least.
 */
record LabelPropagation(int iterations) implements ShardProgram.Reporting {
  @Override
  public boolean round(Shard shard) {
    long[] labels = shard.inbox().has(Channel.STATE) ? shard.saved().get(0) : shard.handles();
    double[] most = new double[labels.length];
    Votes.in(shard, Channel.OFFERS)
        .forEach(
            (index, label, weight) -> {
              if (weight > most[index]) {
                most[index] = weight;
                labels[index] = label;
              }
            });
    shard.save(labels);
    if (shard.round() == iterations) {
      return false;
    }
    shard.forEachArc(
        arc -> Votes.send(shard, Channel.OFFERS, arc.target, labels[arc.source], arc.weight));
    return true;
  }

  @Override
  public void report(Shard shard, Output out) {
    long[] labels = shard.saved().get(0);
    ShardRounds.reportEach(shard, out, i -> List.of(labels[i]));
  }
}
