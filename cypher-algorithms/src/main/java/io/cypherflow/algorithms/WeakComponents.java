package io.cypherflow.algorithms;

import io.cypherflow.kernel.Output;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Each vertex takes the least handle that it hears of, and offers it to its neighbours. That alone
 * needs as many rounds as a chain is long. So a vertex also tells the one that it was named after,
 * and each shard asks what has become of the names that it uses.
 */
record WeakComponents() implements ShardProgram.Reporting {
  @Override
  public boolean round(Shard shard) {
    long[] before = shard.round() == 0 ? shard.handles() : shard.saved().get(0);
    long[] names = before.clone();
    Map<Long, Long> renamed = new HashMap<>();
    shard
        .inbox()
        .read(Channel.ANSWERS, message -> renamed.put(message.readLong(), message.readLong()));
    shard
        .inbox()
        .read(
            Channel.OFFERS,
            message -> {
              int index = message.readInt();
              names[index] = Math.min(names[index], message.readLong());
            });
    Map<Long, Long> better = new HashMap<>();
    for (int i = 0; i < names.length; i++) {
      names[i] = Math.min(names[i], renamed.getOrDefault(before[i], Long.MAX_VALUE));
      if (names[i] < before[i] && before[i] != shard.handle(i)) {
        better.merge(before[i], names[i], Math::min);
      }
    }
    ShardWriter outbox = shard.outbox();
    better.forEach((old, name) -> outbox.toVertex(Channel.OFFERS, old).writeLong(name));
    shard.forEachArc(
        arc -> {
          long name = names[arc.source];
          if (name < arc.target && (shard.round() == 0 || name < before[arc.source])) {
            outbox.toVertex(Channel.OFFERS, arc.target).writeLong(name);
          }
        });
    shard
        .inbox()
        .read(
            Channel.QUESTIONS,
            message -> {
              int index = message.readInt();
              int asker = message.readInt();
              if (names[index] != shard.handle(index)) {
                outbox
                    .toShard(Channel.ANSWERS, asker)
                    .writeLong(shard.handle(index))
                    .writeLong(names[index]);
              }
            });
    IntStream.range(0, names.length)
        .filter(i -> names[i] != shard.handle(i))
        .mapToLong(i -> names[i])
        .distinct()
        .forEach(name -> outbox.toVertex(Channel.QUESTIONS, name).writeInt(shard.inbox().shard()));
    shard.save(names);
    return shard.round() == 0 || !Arrays.equals(before, names);
  }

  @Override
  public void report(Shard shard, Output out) {
    long[] names = shard.saved().get(0);
    ShardRounds.reportEach(shard, out, i -> List.of(names[i]));
  }
}
