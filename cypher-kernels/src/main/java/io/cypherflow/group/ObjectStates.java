package io.cypherflow.group;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.functions.Accumulator;
import io.cypherflow.functions.Aggregator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The general form of any aggregate: an {@link Accumulator} for each group that has had a value.
 */
final class ObjectStates implements GroupsAccumulator {
  /** About what the objects of one take on the heap. */
  private static final int OBJECT_BYTES = 120;

  private final Aggregator aggregator;
  private @Nullable Accumulator[] states = {};
  private long bytes;

  ObjectStates(Aggregator aggregator) {
    this.aggregator = aggregator;
  }

  boolean has(int group) {
    return group < states.length && states[group] != null;
  }

  Accumulator of(int group) {
    states = group < states.length ? states : Arrays.copyOf(states, 2 * group + 1);
    Accumulator state = states[group];
    if (state == null) {
      state = aggregator.start();
      states[group] = state;
      bytes += OBJECT_BYTES;
    }
    return state;
  }

  /** The value is not null. */
  void add(int group, ColumnVector values, int row, long weight) {
    bytes += has(group) || values.tag(row) < ColumnVector.STRING ? 0 : values.length(row);
    of(group).add(requireNonNull(values.get(row)), null, weight);
  }

  @Override
  public void resize(int groups) {}

  @Override
  public void clear(int groups) {
    Arrays.fill(states, 0, Math.min(groups, states.length), null);
    bytes = 0;
  }

  @Override
  public void add(
      int[] groups, int rows, ColumnVector values, ColumnVector extras, long[] weights) {
    for (int row = 0; row < rows; row++) {
      if (values.tag(row) != ColumnVector.NULL) {
        add(groups[row], values, row, weights[row]);
      }
    }
  }

  @Override
  public void writeState(int group, ColumnVector out) {
    out.addValue(of(group).state(), ValueCodec.REFERENCES);
  }

  @Override
  public void merge(int[] groups, int rows, ColumnVector values) {
    for (int row = 0; row < rows; row++) {
      Object state = values.get(row);
      if (state != null) {
        of(groups[row]).merge(state);
      }
    }
  }

  @Override
  public void writeResult(int group, ColumnVector out) {
    out.addValue(of(group).result(), ValueCodec.REFERENCES);
  }

  @Override
  public long extraBytes() {
    return bytes;
  }
}
