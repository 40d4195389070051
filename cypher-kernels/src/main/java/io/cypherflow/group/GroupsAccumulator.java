package io.cypherflow.group;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.functions.Aggregator;

/**
 * The state of one aggregate for all groups of a {@link GroupTable}, in arrays that the groups'
 * numbers index.
 *
 * <pre>
 * groups  0  1  0          sums
 * values  5  7  2    ->    0: 7
 * weights 1  3  1          1: 21
 * </pre>
 */
interface GroupsAccumulator {
  static GroupsAccumulator of(Aggregator aggregator) {
    return switch (aggregator) {
      case COUNT -> new CountStates();
      case SUM, AVG -> new SumStates(aggregator);
      case MIN, MAX -> new ExtremeStates(aggregator);
      case ST_DEV, ST_DEV_P -> new ObjectStates(aggregator);
      case COLLECT, PERCENTILE_CONT, PERCENTILE_DISC -> new ValueLists(aggregator);
    };
  }

  /** Makes sure that there are so many groups. New ones have had no value. */
  void resize(int groups);

  /** Forgets the first so many groups, which are all that there are. */
  void clear(int groups);

  /**
   * Takes the arguments of some rows, and passes over those whose value is null.
   *
   * @param groups the group of each row
   * @param extras the percentile, or for {@code collect} the row's order key
   * @param weights how many equal rows each stands for
   */
  void add(int[] groups, int rows, ColumnVector values, ColumnVector extras, long[] weights);

  /** Adds a group's state to a vector, as one value that another task can {@link #merge}. */
  void writeState(int group, ColumnVector out);

  void merge(int[] groups, int rows, ColumnVector states);

  /** Call it once for each group. */
  void writeResult(int group, ColumnVector out);

  /** About what it takes beyond a few words for each group. */
  default long extraBytes() {
    return 0;
  }
}
