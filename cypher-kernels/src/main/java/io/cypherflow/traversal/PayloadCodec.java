package io.cypherflow.traversal;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.physical.Move;
import io.cypherflow.query.Column;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Writes matches into a block, and reads them back. One match mostly differs from the one before it
 * in a number or two, and only those are written.
 *
 * <pre>
 * match = a bit for each field that has changed, then those: a number's difference, or sized bytes
 * </pre>
 */
final class PayloadCodec {
  private final Frame frame;
  private final int[] slots;
  private final List<Consumer<ByteSink>> writers = new ArrayList<>();
  private final List<Consumer<byte[]>> readers = new ArrayList<>();
  private final ByteSink scratch = new ByteSink();
  private final int maskBytes;

  /** The match that was written last into one block. */
  final class Last {
    private final int[] numbers = new int[slots.length];
    private final byte[][] values = new byte[writers.size()][];
    private long count;

    void clear() {
      Arrays.fill(numbers, 0);
      Arrays.fill(values, null);
      count = 1;
    }
  }

  PayloadCodec(Move.ExchangePayload payload, Frame frame) {
    this.frame = frame;
    slots =
        payload.numbered().stream()
            .filter(it -> it.type().isElement())
            .flatMapToInt(it -> IntStream.range(frame.slot(it), frame.slot(it) + Frame.width(it)))
            .toArray();
    payload.numbered().stream()
        .filter(it -> !it.type().isElement())
        .map(frame::trail)
        .forEach(
            trail -> {
              writers.add(trail::write);
              readers.add(bytes -> trail.read(new ByteSource(bytes, 0)));
            });
    for (Column column : payload.values()) {
      Evaluator value = frame.reading(List.of(column)).compile(column);
      writers.add(out -> ValueCodec.WITH_DATA.write(value.evaluate(), out));
      readers.add(bytes -> frame.cell(column).set(ValueCodec.decode(bytes)));
    }
    if (payload.withRow()) {
      writers.add(out -> out.write(frame.row));
      readers.add(frame::setRow);
    }
    maskBytes = (slots.length + writers.size()) / Byte.SIZE + 1;
  }

  void write(long count, Last last, ByteSink block) {
    int mask = block.size();
    for (int i = 0; i < maskBytes; i++) {
      block.writeByte(0);
    }
    int field = 0;
    for (; field < slots.length; field++) {
      int number = frame.numbers[slots[field]];
      int change = number - last.numbers[field];
      if (change != 0) {
        last.numbers[field] = number;
        mark(block.writeVarLong(Integer.toUnsignedLong(change << 1 ^ change >> 31)), mask, field);
      }
    }
    for (int i = 0; i < last.values.length; i++, field++) {
      writers.get(i).accept(scratch.clear());
      byte[] before = last.values[i];
      if (before == null
          || !Arrays.equals(before, 0, before.length, scratch.array(), 0, scratch.size())) {
        last.values[i] = scratch.toArray();
        mark(block.writeSized(last.values[i]), mask, field);
      }
    }
    if (count != last.count) {
      last.count = count;
      mark(block.writeVarLong(count), mask, field);
    }
  }

  private static void mark(ByteSink block, int mask, int field) {
    block.array()[mask + (field >>> 3)] |= (byte) (1 << (field & 7));
  }

  private static boolean isMarked(byte[] block, int mask, int field) {
    return (block[mask + (field >>> 3)] >>> (field & 7) & 1) != 0;
  }

  /** Runs the moves for each match in the frame's block. */
  Mover reader(Mover next) {
    int[] numbers = frame.numbers;
    return () -> {
      byte[] block = frame.item;
      for (int slot : slots) {
        numbers[slot] = 0;
      }
      frame.weight = 1;
      for (ByteSource in = new ByteSource(block, ShuffleWriter.HEADER); in.hasMore(); next.run()) {
        int mask = in.position();
        in.skip(maskBytes);
        int field = 0;
        for (; field < slots.length; field++) {
          if (isMarked(block, mask, field)) {
            int change = in.readCount();
            numbers[slots[field]] += change >>> 1 ^ -(change & 1);
          }
        }
        for (int i = 0; i < readers.size(); i++, field++) {
          if (isMarked(block, mask, field)) {
            readers.get(i).accept(in.readSized());
          }
        }
        frame.weight = isMarked(block, mask, field) ? in.readVarLong() : frame.weight;
      }
      return 0;
    };
  }
}
