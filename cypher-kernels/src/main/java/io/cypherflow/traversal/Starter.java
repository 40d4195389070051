package io.cypherflow.traversal;

import io.cypherflow.physical.Move;
import io.cypherflow.physical.Restriction;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.Runs;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Counts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Goes through a work item's share of the vertices that a traversal can start at. */
final class Starter implements Mover {
  private final Move.Start move;
  private final Frame frame;
  private final Mover next;
  private final int slot;
  private final List<Chunk> chunks = new ArrayList<>();
  private long vertices;

  Starter(Move.Start move, Frame frame, Mover next) {
    this.move = move;
    this.frame = frame;
    this.next = next;
    slot = frame.slot(move.vertex());
    boolean[] labelled = frame.store.tablesWith(move.labels());
    Runs edges = move.leaving() == null ? null : frame.store.runs(move.leaving());
    for (int table = 0; table < labelled.length; table++) {
      if (labelled[table] && (edges == null || edges.leave(table))) {
        chunks.addAll(frame.store.catalog().vertices().get(table).chunks());
      }
    }
    for (Chunk chunk : chunks) {
      vertices += chunk.rows();
    }
  }

  @Override
  public long run() {
    int item = (int) ByteSink.INTS.get(frame.item, 0);
    long from = vertices * item / move.items();
    long to = vertices * (item + 1) / move.items();
    long count = 0;
    for (Chunk chunk : chunks) {
      if (from < chunk.rows() && to > 0) {
        count =
            Counts.add(
                count, run(chunk, (int) Math.max(0, from), (int) Math.min(chunk.rows(), to)));
      }
      from -= chunk.rows();
      to -= chunk.rows();
    }
    return count;
  }

  @SuppressWarnings("ReferenceEquality")
  private long run(Chunk chunk, int from, int to) {
    Cancellation.check();
    if (next == END) {
      return (long) to - from;
    }
    BitSet rows = new BitSet();
    rows.set(from, to);
    for (Restriction restriction : move.restrictions()) {
      if (!rows.isEmpty()) {
        rows.and(
            frame.store.open(chunk).candidates(restriction, rows.nextSetBit(0), rows.length()));
      }
    }
    long count = 0;
    for (int row = rows.nextSetBit(0), end; row >= 0; row = rows.nextSetBit(end)) {
      end = rows.nextClearBit(row);
      count =
          Counts.add(
              count, next.runEach(frame.numbers, slot, chunk.first() + row, chunk.first() + end));
    }
    return count;
  }
}
