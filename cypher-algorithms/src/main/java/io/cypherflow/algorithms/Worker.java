package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One task's part in an algorithm. It owns some ranges of the vertices' numbers, and keeps its
 * arrays from round to round, so only what it sends is serialized. The arrays spill to mapped
 * files.
 */
final class Worker {

  private static final int RANGES_PER_WORKER = 32;

  final int number;
  final int workers;
  final PageArena memory = new PageArena();

  /** The rows of the calls' arguments, in one order for all workers. */
  final List<byte[]> calls = new ArrayList<>();

  private final ShuffleWriter[] channels = new ShuffleWriter[Channel.values().length];
  private final ByteSink row = new ByteSink();
  private final ByteSink value = new ByteSink();
  private Output out = block -> {};
  private Inbox inbox = new Inbox();
  private @Nullable Longs shared;
  private int shift;

  Worker(int number, int workers) {
    this.number = number;
    this.workers = workers;
    Arrays.setAll(channels, tag -> new ShuffleWriter((byte) tag, workers));
  }

  /** Takes a step on what has arrived, and gives the next. */
  Algorithm.@Nullable Step run(Algorithm.Step step, Inbox arrived, Output output) {
    inbox = arrived;
    out = output;
    arrived.forEachBlock(
        Channel.SHARED, block -> requireNonNull(shared).set(block.getInt(), block.asLongBuffer()));
    Algorithm.Step next = step.run();
    if (next != null) {
      to(Channel.TICK, number);
    }
    for (ShuffleWriter channel : channels) {
      channel.sendAll(out);
    }
    arrived.release();
    return next;
  }

  Inbox inbox() {
    return inbox;
  }

  /** Deals so many vertices out in ranges. Many short ones even out the hubs of a label. */
  void deal(int vertices) {
    shift =
        Math.min(
            11,
            Integer.SIZE - Integer.numberOfLeadingZeros(vertices / RANGES_PER_WORKER / workers));
  }

  int ownerOf(int vertex) {
    return (vertex >>> shift) % workers;
  }

  boolean owns(int vertex) {
    return ownerOf(vertex) == number;
  }

  /** Takes a range of vertices. */
  interface RangeVisitor {
    void accept(int from, int to);
  }

  void forEachRange(int vertices, RangeVisitor visitor) {
    for (long from = (long) number << shift; from < vertices; from += (long) workers << shift) {
      Cancellation.check();
      visitor.accept((int) from, (int) Math.min(vertices, from + (1L << shift)));
    }
  }

  void forEachOwn(int vertices, IntConsumer visitor) {
    forEachRange(
        vertices,
        (from, to) -> {
          for (int vertex = from; vertex < to; vertex++) {
            visitor.accept(vertex);
          }
        });
  }

  Ints ints(long size) {
    return new Ints(size, memory);
  }

  Longs longs(long size) {
    return new Longs(size, memory);
  }

  ByteSink to(Channel channel, int worker) {
    return channels[channel.tag()].to(worker, out);
  }

  /** Where to write one message for a worker. */
  ByteSink to(int worker) {
    return to(Channel.DATA, worker);
  }

  /** Takes each message of the last round. */
  void read(Consumer<ByteSource> reader) {
    inbox.read(Channel.DATA, reader);
  }

  /** Sends every worker a vertex with a value, itself included. */
  void announce(int vertex, int news) {
    for (int worker = 0; worker < workers; worker++) {
      to(worker).writeInt(vertex).writeInt(news);
    }
  }

  /** By the next step, every worker's array has the values that their owners have now. */
  void share(Longs values, int vertices) {
    shared = values;
    forEachRange(
        vertices,
        (first, last) -> {
          for (int worker = 0; worker < workers; worker++) {
            if (worker != number) {
              ByteBuffer block =
                  ByteBuffer.allocate(
                      ShuffleWriter.HEADER + Integer.BYTES + Long.BYTES * (last - first));
              values.get(
                  first,
                  block.put(Channel.SHARED.tag()).putInt(worker).putInt(first).asLongBuffer());
              out.collect(block.array());
            }
          }
        });
  }

  /**
   * Sends each owner what this worker has counted for its vertices. {@link #addCounts} takes it.
   */
  void sendCounts(int vertices, Longs first, Longs second) {
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (!owns(vertex) && (first.get(vertex) | second.get(vertex)) != 0) {
        to(ownerOf(vertex))
            .writeInt(vertex)
            .writeLong(first.get(vertex))
            .writeLong(second.get(vertex));
      }
    }
  }

  void addCounts(Longs first, Longs second) {
    read(
        message -> {
          int vertex = message.readInt();
          first.add(vertex, message.readLong());
          second.add(vertex, message.readLong());
        });
  }

  /** Tells all workers some numbers, for the {@link #sum} or {@link #max} of the next step. */
  void tell(long... numbers) {
    for (int worker = 0; worker < workers; worker++) {
      for (int place = 0; place < numbers.length; place++) {
        to(Channel.NUMBERS, worker).writeByte(place).writeLong(numbers[place]);
      }
    }
  }

  long sum(int place) {
    return told(place).sum();
  }

  long max(int place) {
    return told(place).max().orElse(0);
  }

  private LongStream told(int place) {
    LongStream.Builder numbers = LongStream.builder();
    inbox.read(
        Channel.NUMBERS,
        message -> {
          int own = message.readByte();
          long told = message.readLong();
          if (own == place) {
            numbers.add(told);
          }
        });
    return numbers.build();
  }

  /** Gives one of the procedure's rows, laid out as {@link ProcedureFlow#row} does. */
  void report(byte[] call, ElementId vertex, @Nullable ElementId other, Object... values) {
    row.clear().writeByte(1).writeId(vertex);
    if (other != null) {
      row.writeByte(1).writeId(other);
    }
    row.write(call);
    for (Object next : values) {
      ValueCodec.REFERENCES.write(next, value.clear());
      row.writeVarLong(value.size()).write(value.array(), 0, value.size());
    }
    channels[Channel.RESULTS.tag()].send(number, row, out);
  }

  /** Gives a row for each own vertex, and ends the algorithm. */
  Algorithm.@Nullable Step reportEach(Topology graph, IntFunction<Object[]> values) {
    for (byte[] call : calls) {
      forEachOwn(
          graph.size(), vertex -> report(call, graph.id(vertex), null, values.apply(vertex)));
    }
    return null;
  }
}
