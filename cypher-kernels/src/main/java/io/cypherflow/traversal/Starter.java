package io.cypherflow.traversal;

import io.cypherflow.physical.Move;
import io.cypherflow.stored.LabelFilter;
import io.cypherflow.stored.Runs;
import io.cypherflow.stored.StoredVertices;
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
  private final StoredVertices stored;
  private final LabelFilter labels;
  private final List<Integer> chunks = new ArrayList<>();
  private long vertices;

  Starter(Move.Start move, Frame frame, Mover next) {
    this.move = move;
    this.frame = frame;
    this.next = next;
    slot = frame.slot(move.vertex());
    stored = frame.store.vertices();
    labels = stored.filter(move.labels());
    Runs edges = move.leaving() == null ? null : frame.store.runs(move.leaving());
    for (int chunk = 0; chunk < stored.chunks().size(); chunk++) {
      int table = stored.tableOfChunk(chunk);
      if (labels.passesSome(table) && (edges == null || edges.leave(table))) {
        chunks.add(chunk);
        vertices += stored.chunks().get(chunk).rows();
      }
    }
  }

  @Override
  public long run() {
    int item = (int) ByteSink.INTS.get(frame.item, 0);
    long from = vertices * item / move.items();
    long to = vertices * (item + 1) / move.items();
    long count = 0;
    for (int chunk : chunks) {
      int rows = stored.chunks().get(chunk).rows();
      if (Math.max(0, from) < Math.min(rows, to)) {
        count = Counts.add(count, run(chunk, (int) Math.max(0, from), (int) Math.min(rows, to)));
      }
      from -= rows;
      to -= rows;
    }
    return count;
  }

  @SuppressWarnings("ReferenceEquality")
  private long run(int chunk, int from, int to) {
    Cancellation.check();
    BitSet rows = stored.select(chunk, from, to, labels, move.restrictions());
    if (next == END) {
      return rows.cardinality();
    }
    int first = stored.chunks().get(chunk).first();
    long count = 0;
    for (int row = rows.nextSetBit(0), end; row >= 0; row = rows.nextSetBit(end)) {
      end = rows.nextClearBit(row);
      count = Counts.add(count, next.runEach(frame.numbers, slot, first + row, first + end));
    }
    return count;
  }
}
