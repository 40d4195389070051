package io.cypherflow.traversal;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.vector.VectorCompiler;
import io.cypherflow.vector.VectorEvaluator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Tests matches a batch at a time, and runs the later moves for those that pass. */
final class BatchedCheck extends BatchedMover {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Conjunct(
      VectorEvaluator test, MatchBuffer.Loader[] loaders, ColumnVector[] vectors) {}

  private final Mover next;
  private final List<Conjunct> conjuncts = new ArrayList<>();

  /** The places of those that pass in one slice, and in all slices. */
  private int[] inSlice = {};

  private int[] passing = {};

  /** How many matches the conjunct at hand has seen, and has let pass. */
  private int tested;

  private int kept;

  BatchedCheck(Expr predicate, Frame frame, Collection<Variable> needed, Mover next) {
    super(frame, needed);
    this.next = next;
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
  long process() {
    if (passing.length < matches.size()) {
      passing = new int[2 * matches.size()];
      inSlice = new int[passing.length];
    }
    conjuncts.forEach(this::filter);
    return next.runEach(matches);
  }

  private void filter(Conjunct conjunct) {
    kept = 0;
    tested = 0;
    while (tested < matches.size()) {
      matches
          .load(tested, conjunct.loaders, 0, conjunct.vectors)
          .inSlices(
              slice -> {
                int passed = conjunct.test.select(slice, inSlice);
                return () -> keep(passed, slice.size());
              });
    }
    if (kept < tested) {
      matches.select(matches, passing, kept);
    }
  }

  private void keep(int passed, int of) {
    for (int i = 0; i < passed; i++) {
      passing[kept + i] = tested + inSlice[i];
    }
    kept += passed;
    tested += of;
  }
}
