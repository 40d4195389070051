package io.cypherflow.algorithms;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.kernel.Output;
import io.cypherflow.values.ByteSink;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
record Clustering(boolean directed) implements ShardProgram.Reporting {
  private static final int FORWARDS = 1;
  private static final int BACKWARDS = 2;

  @Override
  public boolean round(Shard shard) {
    switch (shard.round()) {
      case 0 -> tellDegrees(shard);
      case 1 -> sendLists(shard);
      default -> meetLists(shard);
    }
    shard.keep(Channel.STATE);
    return shard.round() < 2;
  }

  private void tellDegrees(Shard shard) {
    Map<Integer, Map<Long, Integer>> ways = new HashMap<>();
    shard.forEachArc(
        arc -> {
          if (arc.target != shard.handle(arc.source)) {
            int way = !directed ? FORWARDS | BACKWARDS : arc.backwards ? BACKWARDS : FORWARDS;
            ways.computeIfAbsent(arc.source, index -> new HashMap<>())
                .merge(arc.target, way, (one, other) -> one | other);
          }
        });
    long[] degrees = new long[shard.size()];
    ways.forEach(
        (index, neighbours) -> {
          degrees[index] = neighbours.size();
          neighbours.forEach(
              (neighbour, way) ->
                  shard
                      .outbox()
                      .toVertex(Channel.OFFERS, neighbour)
                      .writeLong(shard.handle(index))
                      .writeInt(neighbours.size())
                      .writeByte(Integer.bitCount(way)));
        });
    shard.save(degrees);
  }

  /** A list has each higher neighbour, with the number of ordered pairs that join the two. */
  private static void sendLists(Shard shard) {
    long[] degrees = shard.saved().get(0);
    Map<Integer, Map<Long, Integer>> lists = new HashMap<>();
    shard
        .inbox()
        .read(
            Channel.OFFERS,
            message -> {
              int index = message.readInt();
              long neighbour = message.readLong();
              int degree = message.readInt();
              int pairs = message.readByte();
              if (degree > degrees[index]
                  || (degree == degrees[index] && neighbour > shard.handle(index))) {
                lists.computeIfAbsent(index, unused -> new HashMap<>()).put(neighbour, pairs);
              }
            });
    lists.forEach(
        (index, list) -> {
          ByteSink entries = new ByteSink();
          list.forEach(
              (neighbour, pairs) -> {
                entries.writeLong(neighbour).writeByte(pairs);
                shard.toItself(Channel.LINKS).writeInt(index).writeLong(neighbour).writeByte(pairs);
              });
          byte[] bytes = entries.toArray();
          if (list.size() > 1) {
            list.forEach(
                (neighbour, pairs) ->
                    shard
                        .outbox()
                        .toVertex(Channel.QUESTIONS, neighbour)
                        .writeLong(shard.handle(index))
                        .writeByte(pairs)
                        .writeSized(bytes));
          }
        });
  }

  private static void meetLists(Shard shard) {
    Map<Integer, Map<Long, Integer>> lists = new HashMap<>();
    shard
        .inbox()
        .read(
            Channel.LINKS,
            message ->
                lists
                    .computeIfAbsent(message.readInt(), unused -> new HashMap<>())
                    .put(message.readLong(), message.readByte()));
    Map<Long, long[]> found = new HashMap<>();
    shard
        .inbox()
        .read(
            Channel.QUESTIONS,
            message -> {
              int middle = message.readInt();
              long lowest = message.readLong();
              int lowestToMiddle = message.readByte();
              Map<Long, Integer> own = lists.getOrDefault(middle, Map.of());
              ByteSource entries = new ByteSource(message.readSized(), 0);
              while (entries.hasMore()) {
                long highest = entries.readLong();
                int lowestToHighest = entries.readByte();
                Integer middleToHighest = own.get(highest);
                if (middleToHighest != null) {
                  count(found, lowest, middleToHighest);
                  count(found, shard.handle(middle), lowestToHighest);
                  count(found, highest, lowestToMiddle);
                }
              }
            });
    found.forEach(
        (corner, sums) ->
            shard.outbox().toVertex(Channel.RESULTS, corner).writeLong(sums[0]).writeLong(sums[1]));
  }

  private static void count(Map<Long, long[]> found, long corner, int pairsOpposite) {
    long[] sums = found.computeIfAbsent(corner, unused -> new long[2]);
    sums[0]++;
    sums[1] += pairsOpposite;
  }

  @Override
  public void report(Shard shard, Output out) {
    long[] degrees = shard.saved().get(0);
    long[] triangles = new long[shard.size()];
    long[] pairs = new long[shard.size()];
    shard
        .inbox()
        .read(
            Channel.RESULTS,
            message -> {
              int index = message.readInt();
              triangles[index] += message.readLong();
              pairs[index] += message.readLong();
            });
    ShardRounds.reportEach(
        shard,
        out,
        i ->
            List.of(
                triangles[i],
                pairs[i] == 0
                    ? 0.0
                    : (double) pairs[i] / (double) (degrees[i] * (degrees[i] - 1))));
  }
}
