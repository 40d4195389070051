package io.cypherflow.group;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.functions.Accumulator;
import io.cypherflow.functions.Aggregator;
import java.util.Arrays;

/**
 * The states of {@code sum} and {@code avg}. Arrays hold what cannot overflow. Durations, huge
 * floats and whatever would wrap an integer around go to the general form, and the two are added up
 * at the end.
 */
final class SumStates implements GroupsAccumulator {
  private static final double TAME = 1e100;
  private static final long MAX_WEIGHT = 1L << 32;

  private final boolean average;
  private final ObjectStates rest;
  private long[] counts = {};
  private long[] integers = {};
  private double[] floats = {};
  private boolean[] hasFloat = {};

  SumStates(Aggregator aggregator) {
    average = aggregator == Aggregator.AVG;
    rest = new ObjectStates(aggregator);
  }

  @Override
  public void resize(int groups) {
    if (groups > counts.length) {
      counts = Arrays.copyOf(counts, 2 * groups);
      integers = Arrays.copyOf(integers, counts.length);
      floats = Arrays.copyOf(floats, counts.length);
      hasFloat = Arrays.copyOf(hasFloat, counts.length);
    }
  }

  @Override
  public void clear(int groups) {
    Arrays.fill(counts, 0, groups, 0);
    Arrays.fill(integers, 0, groups, 0);
    Arrays.fill(hasFloat, 0, groups, false);
    rest.clear(groups);
  }

  @Override
  public void add(
      int[] groups, int rows, ColumnVector values, ColumnVector extras, long[] weights) {
    int row = 0;
    if (values.isAll(ColumnVector.INTEGER)) {
      long[] words = values.words();
      long[] sums = integers;
      long[] added = counts;
      for (; row < rows; row++) {
        int group = groups[row];
        long sum = sums[group] + words[row];
        if (weights[row] != 1 || ((sums[group] ^ sum) & (words[row] ^ sum)) < 0) {
          break;
        }
        sums[group] = sum;
        added[group]++;
      }
    }
    for (; row < rows; row++) {
      add(groups[row], values, row, weights[row]);
    }
  }

  private void add(int group, ColumnVector values, int row, long weight) {
    byte tag = values.tag(row);
    if (tag == ColumnVector.INTEGER && weight < MAX_WEIGHT) {
      long product = values.word(row) * weight;
      long before = integers[group];
      long sum = before + product;
      if (((before ^ sum) & (product ^ sum)) >= 0
          && (weight == 1 || Math.multiplyHigh(values.word(row), weight) == product >> 63)) {
        integers[group] = sum;
        counts[group] += weight;
        return;
      }
    } else if (tag == ColumnVector.FLOAT
        && weight < MAX_WEIGHT
        && Math.abs(values.number(row)) < TAME) {
      double product = values.number(row) * weight;
      floats[group] = hasFloat[group] ? floats[group] + product : product;
      hasFloat[group] = true;
      counts[group] += weight;
      return;
    }
    if (tag != ColumnVector.NULL) {
      rest.add(group, values, row, weight);
    }
  }

  private Accumulator whole(int group) {
    Accumulator all = rest.of(group);
    all.merge(
        Aggregator.sumState(
            counts[group], integers[group], hasFloat[group] ? floats[group] : null));
    return all;
  }

  /** A plain sum is its own state. */
  @Override
  public void writeState(int group, ColumnVector out) {
    if (average || rest.has(group) || (hasFloat[group] && integers[group] != 0)) {
      out.addValue(whole(group).state(), ValueCodec.REFERENCES);
    } else {
      writeResult(group, out);
    }
  }

  @Override
  public void merge(int[] groups, int rows, ColumnVector states) {
    for (int row = 0; row < rows; row++) {
      if (states.tag(row) == ColumnVector.ENCODED) {
        rest.of(groups[row]).merge(requireNonNull(states.get(row)));
      } else {
        add(groups[row], states, row, 1);
      }
    }
  }

  @Override
  public void writeResult(int group, ColumnVector out) {
    if (rest.has(group)) {
      out.addValue(whole(group).result(), ValueCodec.REFERENCES);
    } else if (!average && !hasFloat[group]) {
      out.add(ColumnVector.INTEGER, integers[group]);
    } else if (counts[group] == 0) {
      out.addNull();
    } else {
      double exact = (double) integers[group];
      double total = !hasFloat[group] ? exact : exact == 0 ? floats[group] : floats[group] + exact;
      out.addFloat(average ? total / counts[group] : total);
    }
  }

  @Override
  public long extraBytes() {
    return rest.extraBytes();
  }
}
