package io.cypherflow.traversal;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.physical.Move;
import io.cypherflow.query.Column;
import io.cypherflow.values.Cancellation;
import java.util.ArrayList;
import java.util.List;

/** Gathers the matches that an {@link Emitter} gives, and passes their columns on as batches. */
final class MatchBatcher {
  private final Frame frame;
  private final MatchBuffer matches;
  private final MatchBuffer.Loader[] loaders;
  private final ColumnVector[] vectors;
  private final int ids;

  /** The columns that do not follow from a match's numbers, which are copied with each. */
  private final List<Evaluator> others = new ArrayList<>();

  private final List<ColumnVector> copies = new ArrayList<>();

  MatchBatcher(Move.Emit move, Frame frame) {
    this.frame = frame;
    matches =
        new MatchBuffer(
            frame, move.reads().stream().filter(frame::isStored).map(Column::variable).toList());
    loaders =
        move.output().columns().stream()
            .map(
                it ->
                    it.equals(move.count())
                        ? matches.counts()
                        : frame.isStored(it) ? matches.stored(it) : copying(it))
            .toArray(MatchBuffer.Loader[]::new);
    vectors = ColumnVector.many(loaders.length);
    ids = move.output().ids().size();
  }

  private MatchBuffer.Loader copying(Column column) {
    ColumnVector copy = new ColumnVector();
    others.add(frame.reading(List.of(column)).compile(column));
    copies.add(copy);
    return (from, count, out) -> {
      for (int i = 0; i < count; i++) {
        out.addFrom(copy, from + i);
      }
      return count;
    };
  }

  void add(long count) {

    matches.add(count);
    boolean full = matches.size() >= Batch.ROWS;
    for (int i = 0; i < copies.size(); i++) {
      copies.get(i).addValue(others.get(i).evaluate(), ValueCodec.WITH_DATA);
      full |= copies.get(i).bytes() > Batch.BYTES;
    }
    if (full) {
      flush();
    }
  }

  boolean needsOnlyNumbers() {
    return copies.isEmpty();
  }

  void addVertices(int slot, int from, int to) {
    for (int first = from, taken; first < to; first += taken) {
      taken = Math.min(to - first, Batch.ROWS - matches.size());
      matches.addVertices(slot, first, taken);
      if (matches.size() >= Batch.ROWS) {
        flush();
      }
    }
  }

  void addAll(MatchBuffer more) {
    if (matches.size() + more.size() > Batch.ROWS) {
      flush();
    }
    matches.addAll(more);
    if (matches.size() >= Batch.ROWS) {
      flush();
    }
  }

  void flush() {
    for (int from = 0; from < matches.size(); ) {
      Cancellation.check();
      Batch batch = matches.load(from, loaders, ids, vectors);
      frame.out.collect(batch);
      from += batch.size();
    }
    matches.clear();
    copies.forEach(ColumnVector::clear);
  }
}
