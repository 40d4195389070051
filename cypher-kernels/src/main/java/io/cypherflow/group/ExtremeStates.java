package io.cypherflow.group;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.functions.Aggregator;
import java.util.Arrays;

/**
 * The states of {@code min} and {@code max}. A group is in the arrays for as long as it has only
 * integers, or only floats.
 */
final class ExtremeStates implements GroupsAccumulator {
  private final int sign;
  private final ObjectStates rest;

  /**
   * As in a vector. {@link ColumnVector#ENCODED} marks a group that has moved to the general form.
   */
  private byte[] tags = {};

  private long[] words = {};

  ExtremeStates(Aggregator aggregator) {
    sign = aggregator == Aggregator.MAX ? 1 : -1;
    rest = new ObjectStates(aggregator);
  }

  @Override
  public void resize(int groups) {
    if (groups > tags.length) {
      tags = Arrays.copyOf(tags, 2 * groups);
      words = Arrays.copyOf(words, tags.length);
    }
  }

  @Override
  public void clear(int groups) {
    Arrays.fill(tags, 0, groups, ColumnVector.NULL);
    rest.clear(groups);
  }

  @Override
  public void add(
      int[] groups, int rows, ColumnVector values, ColumnVector extras, long[] weights) {
    merge(groups, rows, values);
  }

  @Override
  public void merge(int[] groups, int rows, ColumnVector values) {
    boolean integers = values.isAll(ColumnVector.INTEGER);
    long[] given = values.words();
    for (int row = 0; row < rows; row++) {
      int group = groups[row];
      if (integers && tags[group] == ColumnVector.INTEGER) {
        words[group] =
            sign > 0 ? Math.max(words[group], given[row]) : Math.min(words[group], given[row]);
      } else {
        add(group, values, row);
      }
    }
  }

  private void add(int group, ColumnVector values, int row) {
    byte tag = values.tag(row);
    long word = values.word(row);
    if (tag == ColumnVector.NULL) {
      return;
    } else if (tag < ColumnVector.STRING
        && (tags[group] == tag || tags[group] == ColumnVector.NULL)) {
      if (tags[group] == ColumnVector.NULL || sign * compare(tag, word, words[group]) > 0) {
        tags[group] = tag;
        words[group] = word;
      }
      return;
    } else if (tags[group] != ColumnVector.NULL && tags[group] != ColumnVector.ENCODED) {
      ColumnVector best = new ColumnVector();
      writeResult(group, best);
      rest.add(group, best, 0, 1);
    }
    tags[group] = ColumnVector.ENCODED;
    rest.add(group, values, row, 1);
  }

  /** As in {@code ORDER BY}, NaN is the greatest float and the two zeros tie. */
  private static int compare(byte tag, long first, long second) {
    return tag == ColumnVector.FLOAT
        ? Double.compare(
            Double.longBitsToDouble(first) + 0.0, Double.longBitsToDouble(second) + 0.0)
        : Long.compare(first, second);
  }

  @Override
  public void writeState(int group, ColumnVector out) {
    writeResult(group, out);
  }

  @Override
  public void writeResult(int group, ColumnVector out) {
    if (tags[group] == ColumnVector.ENCODED) {
      rest.writeResult(group, out);
    } else {
      out.add(tags[group], tags[group] == ColumnVector.NULL ? 0 : words[group]);
    }
  }

  @Override
  public long extraBytes() {
    return rest.extraBytes();
  }
}
