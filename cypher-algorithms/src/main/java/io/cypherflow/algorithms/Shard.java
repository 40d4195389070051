package io.cypherflow.algorithms;

import io.cypherflow.Vertex;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some of the vertices, in one round: what they were sent, their arcs, and where they send. */
record Shard(int round, VertexIds ids, ShardReader inbox, ShardWriter outbox) {
  /** Null if the shard has no vertices. */
  static @Nullable Shard open(ShardReader inbox, ShardWriter outbox) {
    List<Shard> found = new ArrayList<>();
    inbox.read(
        Channel.VERTICES,
        message ->
            found.add(
                new Shard(message.readInt(), new VertexIds(message.readSized()), inbox, outbox)));
    return found.isEmpty() ? null : found.get(0);
  }

  /** Leaves its vertices for a round. */
  void meetIn(int next) {
    sendVertices(outbox, inbox.shard(), next, ids.bytes());
  }

  static void sendVertices(ShardWriter outbox, int shard, int round, byte[] ids) {
    outbox.toShard(Channel.VERTICES, shard).writeInt(round).writeSized(ids);
  }

  int size() {
    return ids.size();
  }

  long handle(int index) {
    return VertexIndex.of(inbox.shard(), index);
  }

  long[] handles() {
    return IntStream.range(0, size()).mapToLong(this::handle).toArray();
  }

  Vertex vertex(int index) {
    return new Vertex(ids.get(index));
  }

  void forEachArc(Consumer<Arc> visitor) {
    Arc arc = new Arc();
    inbox.read(
        Channel.ARCS,
        message -> {
          arc.source = message.readInt();
          arc.target = message.readLong();
          arc.readDetails(message);
          visitor.accept(arc);
        });
  }

  ByteSink toItself(Channel channel) {
    return outbox.toShard(channel, inbox.shard());
  }

  /** Leaves what came on a channel for the next round too. */
  void keep(Channel channel) {
    inbox.forEachBlock(channel, outbox::forward);
  }

  /** Leaves these for the next round. */
  void save(long[]... arrays) {
    ByteSink sink = toItself(Channel.STATE);
    for (long[] array : arrays) {
      sink.writeInt(array.length);
      for (long value : array) {
        sink.writeLong(value);
      }
    }
  }

  /** What the last round has saved. */
  List<long[]> saved() {
    List<long[]> arrays = new ArrayList<>();
    inbox.read(
        Channel.STATE,
        message -> {
          long[] array = new long[message.readInt()];
          Arrays.setAll(array, i -> message.readLong());
          arrays.add(array);
        });
    return arrays;
  }

  /** The sum of what the shards have told all, if each has told one number. */
  long sumOfNews() {
    long[] sum = {0};
    inbox.read(Channel.NEWS, message -> sum[0] += message.readLong());
    return sum[0];
  }
}
