package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.memory.ExternalSorter;
import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import io.cypherflow.scan.Schema;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Seeds;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link ProjectionScan} has found. In one round each worker numbers all vertices by their
 * ids, and sends its share of the edges on to the owners of their ends. An edge that lacks an end
 * is dropped.
 */
final class ScannedTopology implements Topology {
  private final Worker worker;
  private final boolean weighted;
  private final boolean named;
  private final Longs high;
  private final Ints low;
  private final @Nullable Longs seeds;

  /** A hash table of one more than each vertex's number. */
  private final Ints slots;

  private final long mask;
  private int size;
  private Inbox edges = new Inbox();

  ScannedTopology(Worker worker, Projection projection, Algorithm algorithm) {
    this.worker = worker;
    weighted = projection.weight() != null;
    named = algorithm.namesEdges();
    requireLabels(projection);
    int width = Embeddings.ID_BYTES + (projection.seed() == null ? 0 : Long.BYTES);
    try (ExternalSorter sorter = new ExternalSorter((bytes, from, length) -> length)) {
      long[] count = {0};
      ByteSink record = new ByteSink();
      worker
          .inbox()
          .read(
              Channel.VERTICES,
              message -> {
                record.clear().writeId(message.readId());
                sorter.add(
                    (width > Embeddings.ID_BYTES ? record.writeLong(message.readLong()) : record)
                        .array(),
                    0,
                    width);
                count[0]++;
              });
      high = worker.longs(count[0]);
      low = worker.ints(count[0]);
      seeds = projection.seed() == null ? null : worker.longs(count[0]);
      mask = Long.highestOneBit(Math.max(1, count[0])) * 4 - 1;
      slots = worker.ints(mask + 1);
      Supplier<byte @Nullable []> sorted = sorter.drain();
      for (byte[] next = sorted.get(); next != null; next = sorted.get()) {
        add(new ByteSource(next, 0));
      }
    }
    worker.deal(size);
    worker.inbox().read(Channel.EDGES, message -> sendOn(message, algorithm.readsAllEdges()));
  }

  private void requireLabels(Projection projection) {
    Schema met = new Schema(false);
    worker
        .inbox()
        .read(
            Channel.NAMES,
            message ->
                met.add(
                    message.readByte() == 0 ? Kind.VERTEX : Kind.EDGE,
                    message.readString(),
                    List.of()));
    if (!met.vertices().isEmpty()) {
      projection.requireLabels(met);
    }
  }

  private void add(ByteSource vertex) {
    ElementId id = vertex.readId();
    long slot = slotOf(id);
    if (slots.get(slot) == 0) {
      high.set(size, id.high());
      low.set(size, id.low());
      if (seeds != null) {
        seeds.set(size, vertex.readLong());
      }
      slots.set(slot, ++size);
    }
  }

  private long slotOf(ElementId id) {
    for (long slot = Seeds.derive(id.high(), id.low()) & mask; ; slot = (slot + 1) & mask) {
      int vertex = slots.get(slot) - 1;
      if (vertex < 0 || (high.get(vertex) == id.high() && low.get(vertex) == id.low())) {
        return slot;
      }
    }
  }

  private void sendOn(ByteSource edge, boolean toAll) {
    int source = numberOf(edge.readId());
    int target = numberOf(edge.readId());
    ElementId id = named ? edge.readId() : null;
    long weight = weighted ? edge.readLong() : 0;
    String fault = Double.isNaN(Double.longBitsToDouble(weight)) ? edge.readString() : null;
    if (source < 0 || target < 0) {
      return;
    } else if (fault != null) {
      throw Errors.argument(fault);
    }
    for (int i = 0;
        i < (toAll ? worker.workers : worker.ownerOf(source) == worker.ownerOf(target) ? 1 : 2);
        i++) {
      ByteSink message =
          worker
              .to(Channel.EDGES, toAll ? i : worker.ownerOf(i == 0 ? source : target))
              .writeInt(source)
              .writeInt(target);
      if (id != null) {
        message.writeId(id);
      }
      if (weighted) {
        message.writeLong(weight);
      }
    }
  }

  /** Call it in the next round. */
  Topology withEdges() {
    edges = worker.inbox();
    edges.keepWith(worker.memory);
    return this;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public ElementId id(int vertex) {
    return new ElementId(high.get(vertex), low.get(vertex));
  }

  @Override
  public int numberOf(ElementId id) {
    return slots.get(slotOf(id)) - 1;
  }

  @Override
  public @Nullable Long seed(int vertex) {
    return seeds == null ? null : seeds.get(vertex);
  }

  @Override
  public boolean isWeighted() {
    return weighted;
  }

  @Override
  public Arcs arcs(Direction direction, IntPredicate wanted) {
    return visitor ->
        edges.read(
            Channel.EDGES,
            message -> {
              int source = message.readInt();
              int target = message.readInt();
              ElementId id = named ? message.readId() : null;
              double weight = weighted ? Double.longBitsToDouble(message.readLong()) : 1;
              if (direction.follows(true) && wanted.test(source)) {
                visitor.accept(source, target, weight, id);
              }
              if (direction.follows(false) && wanted.test(target)) {
                visitor.accept(target, source, weight, id);
              }
            });
  }
}
