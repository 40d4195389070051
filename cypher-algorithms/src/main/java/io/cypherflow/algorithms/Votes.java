package io.cypherflow.algorithms;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.values.ByteSink;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sums the weight that each of a shard's vertices gives to each label. */
final class Votes {
  /** Takes the sums by rising vertex and label. */
  interface Visitor {
    void accept(int index, long label, double weight);
  }

  private record Vote(int index, long label, double weight) {}

  private static final Comparator<Vote> ORDER =
      Comparator.comparingInt(Vote::index)
          .thenComparingLong(Vote::label)
          .thenComparingDouble(Vote::weight);

  /** Equal votes are counted, so a hub's are few once its neighbours agree. */
  private final Map<Vote, Integer> counts = new HashMap<>();

  static ByteSink send(Shard shard, Channel channel, long to, long label, double weight) {
    return shard
        .outbox()
        .toVertex(channel, to)
        .writeLong(label)
        .writeLong(Double.doubleToLongBits(weight));
  }

  static Votes in(Shard shard, Channel channel) {
    Votes votes = new Votes();
    shard.inbox().read(channel, votes::read);
    return votes;
  }

  /** Takes what {@link #send} wrote, and gives its label. */
  long read(ByteSource message) {
    Vote vote =
        new Vote(
            message.readInt(), message.readLong(), Double.longBitsToDouble(message.readLong()));
    counts.merge(vote, 1, Integer::sum);
    return vote.label;
  }

  void forEach(Visitor visitor) {
    List<Map.Entry<Vote, Integer>> sorted =
        counts.entrySet().stream().sorted(Map.Entry.comparingByKey(ORDER)).toList();
    double sum = 0;
    for (int i = 0; i < sorted.size(); i++) {
      Vote vote = sorted.get(i).getKey();
      sum += vote.weight * sorted.get(i).getValue();
      Vote next = i + 1 < sorted.size() ? sorted.get(i + 1).getKey() : null;
      if (next == null || next.index != vote.index || next.label != vote.label) {
        visitor.accept(vote.index, vote.label, sum);
        sum = 0;
      }
    }
  }
}
