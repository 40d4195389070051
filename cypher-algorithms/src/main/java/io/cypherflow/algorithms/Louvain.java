package io.cypherflow.algorithms;

import io.cypherflow.kernel.Output;
import java.util.List;

/** Louvain's communities (Blondel et al., 2008). {@link LouvainLevel} has the rounds. */
record Louvain() implements ShardProgram.Reporting {
  @Override
  public boolean round(Shard shard) {
    if (shard.round() == 0) {
      double[] heaviest = {0};
      shard.forEachArc(arc -> heaviest[0] = Math.max(heaviest[0], arc.weight));
      shard.outbox().tellAll(news -> news.writeLong(Double.doubleToLongBits(heaviest[0])));
      return true;
    }
    return new LouvainLevel(shard).round();
  }

  @Override
  public void report(Shard shard, Output out) {
    long[] communities = new LouvainLevel(shard).nodeOfVertex();
    ShardRounds.reportEach(shard, out, i -> List.of(communities[i]));
  }
}
