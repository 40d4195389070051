package io.cypherflow.group;

import io.cypherflow.functions.Aggregator;
import java.util.List;

/**
 * The columns of one {@link Grouping}, and of the streams that it takes. A row of any stream starts
 * with the keys and the columns that depend on them. What follows is:
 *
 * <pre>
 * KEYS         nothing; the group exists
 * ROWS         a weight, and the argument of each aggregate that takes whole rows
 * STATES       the state of each aggregate
 * VALUES + i   a value and its extra argument, for aggregate i alone
 * </pre>
 *
 * @param id tells it from the other groupings of one aggregation, whose blocks travel together
 * @param identical in so many of the first keys, 1 and 1.0 differ
 * @param width the number of keys and of the columns that depend on them
 * @param fromRows the places of the aggregates that take {@link #ROWS}
 */
record GroupShape(
    int id,
    int identical,
    int keys,
    int width,
    List<Aggregator> aggregators,
    List<Integer> fromRows) {
  static final int KEYS = 0;
  static final int ROWS = 1;
  static final int STATES = 2;
  static final int VALUES = 3;

  int widthOf(int stream) {
    return width
        + switch (stream) {
          case KEYS -> 0;
          case ROWS -> 1 + fromRows.size();
          case STATES -> aggregators.size();
          default -> 2;
        };
  }
}
