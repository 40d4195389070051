package io.cypherflow.aggregate;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.functions.Accumulator;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one task knows of one group: the states of its aggregates, or one value of a {@code
 * DISTINCT} aggregate. Its bytes are the group's key, the value's key (empty for states), the
 * group's columns, and the content.
 *
 * @param content the states; or the aggregate's index, the value and its extra argument
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PartialAggregate(boolean isValue, byte[] carried, List<@Nullable Object> content) {
  private static final byte[] STATES = {};

  static byte[] write(
      byte[] groupKey,
      byte[] valueKey,
      byte[] carried,
      List<@Nullable Object> content,
      ByteSink out) {
    ValueCodec.REFERENCES.write(
        content, out.clear().writeSized(groupKey).writeSized(valueKey).writeSized(carried));
    return out.toArray();
  }

  static byte[] ofStates(
      byte[] groupKey, byte[] carried, Accumulator[] accumulators, ByteSink out) {
    List<@Nullable Object> states = new ArrayList<>(accumulators.length);
    for (Accumulator accumulator : accumulators) {
      states.add(accumulator.state());
    }
    return write(groupKey, STATES, carried, states, out);
  }

  static PartialAggregate read(byte[] bytes) {
    ByteSource in = new ByteSource(bytes, endOfKeys(bytes));
    return new PartialAggregate(isValue(bytes), in.readSized(), Values.list(ValueCodec.read(in)));
  }

  static boolean isValue(byte[] bytes) {
    return bytes[Embeddings.endOfSized(bytes, 0)] != 0;
  }

  public static RowKey groupKey() {
    return new RowKey(
        RowKey.ANY_WIDTH, () -> bytes -> Arrays.copyOf(bytes, Embeddings.endOfSized(bytes, 0)));
  }

  public static RowKey valueKey() {
    return new RowKey(RowKey.ANY_WIDTH, () -> bytes -> Arrays.copyOf(bytes, endOfKeys(bytes)));
  }

  private static int endOfKeys(byte[] bytes) {
    return Embeddings.endOfSized(bytes, Embeddings.endOfSized(bytes, 0));
  }

  /**
   * Takes those with one value key. Of equal values it keeps the one from the earliest row, and
   * states all pass.
   */
  public static void dropDuplicates(Iterable<byte[]> partials, Output out) {
    byte[] earliest = null;
    for (byte[] bytes : partials) {
      if (!isValue(bytes)) {
        out.collect(bytes);
      } else if (earliest == null
          || OrderKey.compare(read(bytes).extra(), read(earliest).extra()) < 0) {
        earliest = bytes;
      }
    }
    if (earliest != null) {
      out.collect(earliest);
    }
  }

  private @Nullable Object extra() {
    return content.get(2);
  }

  /** How many items it has for the {@code collect} at this index. */
  int collected(int index) {
    if (isValue) {
      return ((Long) content.get(0)).intValue() == index ? 1 : 0;
    }
    // A seed has no states.
    return index < content.size() ? Values.list(Values.list(content.get(index)).get(0)).size() : 0;
  }

  void addTo(Accumulator[] accumulators) {
    if (isValue) {
      accumulators[((Long) content.get(0)).intValue()].add(content.get(1), extra());
      return;
    }
    for (int i = 0; i < content.size(); i++) {
      Object state = content.get(i);
      if (state != null) {
        accumulators[i].merge(state);
      }
    }
  }
}
