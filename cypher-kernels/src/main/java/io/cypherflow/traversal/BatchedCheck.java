package io.cypherflow.traversal;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.values.Counts;
import io.cypherflow.vector.VectorCompiler;
import io.cypherflow.vector.VectorEvaluator;
import java.util.ArrayList;
import java.util.List;

/**
 * Tests matches a batch at a time, and runs the later moves for those that pass.
 *
 * <p>So a call of {@link #run} counts nothing, or the results of many matches. That is right only
 * where the moves before it just add the counts up, and end with {@link #flush}.
 */
final class BatchedCheck implements Mover {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Conjunct(
      VectorEvaluator test, MatchBuffer.Loader[] loaders, ColumnVector[] vectors) {}

  private final Frame frame;
  private final Mover next;
  private final MatchBuffer matches;
  private final List<Conjunct> conjuncts = new ArrayList<>();
  private int[] selection = {};

  /** How many matches the conjunct at hand has seen, and has let pass. */
  private int tested;

  private int kept;

  /** It starts small and doubles, so that a limit behind it is not kept waiting. */
  private int capacity = 1;

  BatchedCheck(Expr predicate, Frame frame, Mover next) {
    this.frame = frame;
    this.next = next;
    matches = new MatchBuffer(frame);
    for (Expr conjunct : Expressions.conjuncts(predicate)) {
      List<Column> read = List.copyOf(Expressions.columns(conjunct));
      conjuncts.add(
          new Conjunct(
              new VectorCompiler(read).compile(conjunct),
              read.stream().map(matches::stored).toArray(MatchBuffer.Loader[]::new),
              ColumnVector.many(read.size())));
    }
  }

  @Override
  public long run() {
    matches.add(frame.weight);
    return matches.size() < capacity ? 0 : flush();
  }

  @Override
  public long runEach(int[] numbers, int slot, int from, int to) {
    long count = 0;
    for (int first = from, taken; first < to; first += taken) {
      taken = Math.min(to - first, capacity - matches.size());
      matches.addVertices(slot, first, taken);
      count = Counts.add(count, matches.size() < capacity ? 0 : flush());
    }
    return count;
  }

  long flush() {
    selection = selection.length >= capacity ? selection : new int[capacity];
    capacity = Math.min(Batch.ROWS, 2 * capacity);
    conjuncts.forEach(this::filter);
    // The moves before this one are in the middle of their loops.
    int[] numbers = frame.numbers.clone();
    long weight = frame.weight;
    long count = next.runEach(matches);
    matches.clear();
    System.arraycopy(numbers, 0, frame.numbers, 0, numbers.length);
    frame.weight = weight;
    return count;
  }

  private void filter(Conjunct conjunct) {
    kept = 0;
    tested = 0;
    while (tested < matches.size()) {
      matches
          .load(tested, conjunct.loaders, 0, conjunct.vectors)
          .inSlices(
              slice -> {
                int passed = conjunct.test.select(slice, selection);
                return () -> keep(passed, slice.size());
              });
    }
    matches.truncate(kept);
  }

  private void keep(int passed, int of) {
    for (int i = 0; (passed < of || kept < tested) && i < passed; i++) {
      matches.move(tested + selection[i], kept + i);
    }
    kept += passed;
    tested += of;
  }
}
