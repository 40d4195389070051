package io.cypherflow.group;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.kernel.Output;
import io.cypherflow.values.Cancellation;
import java.util.Arrays;

/**
 * A table of groups with their aggregates, bounded in bytes. When it is full, it writes its states
 * as {@link GroupBlocks partitioned blocks} and starts again. Before an exchange those go to other
 * tasks, and behind one a {@link SpillingGrouping} keeps them.
 *
 * <p>A table that has filled up without merging many rows has been a waste. So for a while rows
 * pass straight into the blocks.
 */
final class Grouping {
  /** So many times the rows that filled the table in vain pass it by. */
  private static final int BYPASS = 30;

  private static final int LEAST_ROWS_PER_GROUP = 2;

  /** Takes groups: the table's columns, and then the result of each aggregate. */
  interface Results {
    void accept(ColumnVector[] columns, int rows);
  }

  private final GroupShape shape;
  private final GroupTable table;
  private final GroupsAccumulator[] accumulators;
  private final GroupBlocks blocks;
  private final long maxBytes;
  private final boolean partial;
  private final ColumnVector[] drained;
  private long[] hashes = {};
  private long[] ones = {};
  private int[] groups = {};
  private long rowsInTable;
  private long bypassing;
  private boolean overflowed;

  /** With {@code partial}, its groups will be merged with those of other tasks. */
  Grouping(GroupShape shape, GroupBlocks blocks, long maxBytes, boolean partial) {
    this.shape = shape;
    this.blocks = blocks;
    this.maxBytes = maxBytes;
    this.partial = partial;
    table = new GroupTable(shape.identical(), shape.keys(), shape.width());
    accumulators =
        shape.aggregators().stream().map(GroupsAccumulator::of).toArray(GroupsAccumulator[]::new);
    drained = ColumnVector.many(shape.width() + accumulators.length);
  }

  /** Whether the table lacks rows, which have gone into blocks since it was last flushed. */
  boolean hasOverflowed() {
    return overflowed;
  }

  /** Takes rows of one of the {@link GroupShape}'s streams. */
  void add(int stream, ColumnVector[] columns, int rows, Output overflow) {
    Cancellation.check();
    if (rows > groups.length) {
      groups = new int[Math.min(Batch.ROWS, 2 * rows)];
      hashes = new long[groups.length];
      ones = new long[groups.length];
      Arrays.fill(ones, 1);
    }
    boolean unmergeable =
        partial
            && stream >= GroupShape.VALUES
            && accumulators[stream - GroupShape.VALUES] instanceof ValueLists;
    boolean passes = bypassing > 0 || unmergeable;
    if (passes) {
      table.hash(columns, rows, hashes);
      bypassing -= rows;
      blocks.write(stream, columns, rows, hashes, overflow);
      return;
    }
    table.find(columns, hashes, rows, groups);
    long bytes = table.bytes() + 2L * Long.BYTES * accumulators.length * table.size();
    for (GroupsAccumulator accumulator : accumulators) {
      accumulator.resize(table.size());
    }
    accumulate(stream, columns, rows);
    for (GroupsAccumulator accumulator : accumulators) {
      bytes += accumulator.extraBytes();
    }
    rowsInTable += rows;
    if (bytes > maxBytes && table.size() > 1) {
      bypassing =
          rowsInTable < (long) LEAST_ROWS_PER_GROUP * table.size() ? BYPASS * rowsInTable : 0;
      overflowed = true;
      writeStates(overflow);
    }
  }

  private void accumulate(int stream, ColumnVector[] columns, int rows) {
    int first = shape.width();
    if (stream == GroupShape.ROWS) {
      for (int i = 0; i < shape.fromRows().size(); i++) {
        ColumnVector values = columns[first + 1 + i];
        accumulators[shape.fromRows().get(i)].add(
            groups, rows, values, values, columns[first].words());
      }
    } else if (stream == GroupShape.STATES) {
      for (int i = 0; i < accumulators.length; i++) {
        accumulators[i].merge(groups, rows, columns[first + i]);
      }
    } else if (stream != GroupShape.KEYS) {
      accumulators[stream - GroupShape.VALUES].add(
          groups, rows, columns[first], columns[first + 1], ones);
    }
  }

  /** Writes all that it holds as blocks. */
  void flush(Output out) {
    writeStates(out);
    blocks.flush(out);
    bypassing = 0;
    overflowed = false;
  }

  private void writeStates(Output out) {
    for (int i = 0; i < accumulators.length; i++) {
      if (accumulators[i] instanceof ValueLists lists) {
        writeValues(GroupShape.VALUES + i, lists, out);
      }
    }
    int[] written = {0};
    drain(
        false,
        (columns, rows) -> {
          long[] known = Arrays.copyOfRange(table.hashes(), written[0], written[0] + rows);
          blocks.write(
              accumulators.length == 0 ? GroupShape.KEYS : GroupShape.STATES,
              columns,
              rows,
              known,
              out);
          written[0] += rows;
        });
  }

  private void writeValues(int stream, ValueLists lists, Output out) {
    ColumnVector[] row = ColumnVector.many(shape.widthOf(stream));
    for (int group = 0; group < table.size(); group++) {
      long[] hash = {table.hashes()[group]};
      for (int i = 0; i < shape.width(); i++) {
        row[i].clear().addFrom(table.columns[i], group);
      }
      for (int at : lists.placesOf(group)) {
        row[shape.width()].clear().addFrom(lists.values(), at);
        row[shape.width() + 1].clear().addFrom(lists.extras(), at);
        blocks.write(stream, row, 1, hash, out);
      }
    }
  }

  /** Passes all groups on, and forgets them. The table must not have overflowed. */
  void results(Results receiver) {
    drain(true, receiver);
  }

  private void drain(boolean finished, Results receiver) {
    for (int from = 0, to; from < table.size(); from = to) {
      Cancellation.check();

      to = Math.min(table.size(), from + Batch.ROWS);
      for (int i = 0; i < shape.width(); i++) {
        drained[i].view(table.columns[i], from, to);
      }
      for (int i = 0; i < accumulators.length; i++) {
        ColumnVector column = drained[shape.width() + i].clear();
        for (int group = from; group < to; group++) {
          if (finished) {
            accumulators[i].writeResult(group, column);
          } else {
            accumulators[i].writeState(group, column);
          }
        }
      }
      receiver.accept(drained, to - from);
    }
    for (GroupsAccumulator accumulator : accumulators) {
      accumulator.clear(table.size());
    }
    table.clear();
    rowsInTable = 0;
  }
}
