package io.cypherflow.group;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.embedding.VectorCodec;
import io.cypherflow.functions.Accumulator;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Limits;
import java.util.Arrays;

/**
 * The values of {@code collect} or of a percentile. They stay in vectors, with a linked list for
 * each group. Where they must be sorted, they become objects one group at a time. There is no
 * smaller state to send than the values.
 */
final class ValueLists implements GroupsAccumulator {
  private final Aggregator aggregator;
  private final ByteSink buffer = new ByteSink();
  private final ColumnVector values = new ColumnVector();
  private final ColumnVector extras = new ColumnVector();

  /** Each group's last value, and each value's predecessor in its group. */
  private int[] lasts = {};

  private int[] previous = {};
  private int[] counts = {};

  ValueLists(Aggregator aggregator) {
    this.aggregator = aggregator;
  }

  @Override
  public void resize(int groups) {
    if (groups > lasts.length) {
      lasts = Arrays.copyOf(lasts, 2 * groups);
      counts = Arrays.copyOf(counts, lasts.length);
    }
  }

  @Override
  public void clear(int groups) {
    Arrays.fill(counts, 0, groups, 0);
    values.clear();
    extras.clear();
  }

  @Override
  public void add(
      int[] groups, int rows, ColumnVector more, ColumnVector moreExtras, long[] weights) {
    int most = values.size() + rows;
    previous = most <= previous.length ? previous : Arrays.copyOf(previous, most + most / 2);
    for (int row = 0; row < rows; row++) {
      if (more.tag(row) != ColumnVector.NULL) {
        int group = groups[row];
        counts[group]++;
        if (aggregator == Aggregator.COLLECT) {
          Limits.checkList(counts[group]);
        }
        previous[values.size()] = lasts[group];
        lasts[group] = values.size();
        values.addFrom(more, row);
        extras.addFrom(moreExtras, row);
      }
    }
  }

  /** Where a group's values are, in the order that they came in. */
  int[] placesOf(int group) {
    int[] places = new int[counts[group]];
    for (int i = places.length - 1, at = lasts[group]; i >= 0; i--, at = previous[at]) {
      places[i] = at;
    }
    return places;
  }

  ColumnVector values() {
    return values;
  }

  ColumnVector extras() {
    return extras;
  }

  @Override
  public void writeState(int group, ColumnVector out) {
    out.addNull();
  }

  @Override
  public void merge(int[] groups, int rows, ColumnVector states) {}

  @Override
  public void writeResult(int group, ColumnVector out) {
    int[] places = placesOf(group);
    if (aggregator == Aggregator.COLLECT && !values.hasEncoded() && areInOrder(places)) {
      VectorCodec.addList(values, places, buffer, out);
      return;
    }
    Accumulator all = aggregator.start();
    for (int at : places) {
      all.add(requireNonNull(values.get(at)), extras.get(at));
    }
    out.addValue(all.result(), ValueCodec.REFERENCES);
  }

  /** Whether they need no sort. Those of an {@code UNWIND} in one task come in their order. */
  private boolean areInOrder(int[] places) {
    if (!extras.isAll(ColumnVector.BYTES)) {
      return extras.isAll(ColumnVector.NULL);
    }
    byte[] keys = extras.heap();
    for (int i = 1; i < places.length; i++) {
      int first = places[i - 1];
      int second = places[i];
      if (Arrays.compareUnsigned(
              keys,
              extras.start(first),
              extras.end(first),
              keys,
              extras.start(second),
              extras.end(second))
          > 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public long extraBytes() {
    return values.bytes() + extras.bytes() + (long) Integer.BYTES * values.size();
  }
}
