package io.cypherflow.group;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.values.Counts;
import java.util.Arrays;

/** The states of {@code count}. */
final class CountStates implements GroupsAccumulator {
  private long[] counts = {};

  @Override
  public void resize(int groups) {
    counts = groups <= counts.length ? counts : Arrays.copyOf(counts, 2 * groups);
  }

  @Override
  public void clear(int groups) {
    Arrays.fill(counts, 0, groups, 0);
  }

  @Override
  public void add(
      int[] groups, int rows, ColumnVector values, ColumnVector extras, long[] weights) {
    long[] own = counts;
    boolean all = !values.hasNull();
    for (int row = 0; row < rows; row++) {
      int group = groups[row];
      own[group] =
          Counts.add(own[group], all || values.tag(row) != ColumnVector.NULL ? weights[row] : 0);
    }
  }

  @Override
  public void writeState(int group, ColumnVector out) {
    out.add(ColumnVector.INTEGER, counts[group]);
  }

  @Override
  public void merge(int[] groups, int rows, ColumnVector states) {
    add(groups, rows, states, states, states.words());
  }

  @Override
  public void writeResult(int group, ColumnVector out) {
    out.add(ColumnVector.INTEGER, Counts.checked(counts[group]));
  }
}
