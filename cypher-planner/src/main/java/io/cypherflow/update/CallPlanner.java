package io.cypherflow.update;

import io.cypherflow.query.Clause;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a subquery that writes. Its clauses run for all rows at once, like those of a {@code
 * FOREACH}. Where it groups, cuts or returns rows, they first meet the row outside that they came
 * from.
 *
 * <pre>
 * CALL (a) { MATCH (a)-->(b) SET b.x = 1 RETURN count(*) AS n }
 *
 * Read(number the rows) -> Read(Match b) -> Edit(b.x) -> Subcall(Resume the edited, count)
 * </pre>
 */
final class CallPlanner {
  private final UpdatePlanner writes;
  private final StepList steps;
  private final PendingRows rows;
  private final Clause.Subcall call;
  private final List<Variable> imports;

  /** The serial of the row outside. */
  private final Variable row;

  private CallPlanner(UpdatePlanner writes, StepList steps, PendingRows rows, Clause.Subcall call) {
    this.writes = writes;
    this.steps = steps;
    this.rows = rows;
    this.call = call;
    imports = new ArrayList<>(call.imports());
    row = steps.variables().hidden("call", Type.DATA);
  }

  static void plan(
      UpdatePlanner writes,
      StepList steps,
      PendingRows rows,
      Clause.WritingCall clause,
      Predicate<Variable> needed,
      Predicate<Variable> neededLater) {
    Clause.Subcall call = clause.call();
    Ordering ordering =
        new Ordering(
            steps,
            needed,
            neededLater,
            new LoopBody(call.clauses()).assignments(),
            !call.outputs().isEmpty());
    Consumer<PendingRows> body = some -> new CallPlanner(writes, steps, some, call).plan(needed);
    if (clause.transactions() == null) {
      ordering.plan(rows, body);
    } else {
      ordering.inOrder(rows, body, clause.transactions());
    }
  }

  private void plan(Predicate<Variable> needed) {
    boolean repeats = !rows.isSingle();
    Slot numbered = rows.end(needed, true);
    if (repeats) {
      LoopChecker.check(steps, rows, call.clauses(), "CALL");
    }

    imports.add(row);
    rows.add(new Clause.Let(Map.of(row, numbered == null ? Expressions.TRUE : numbered.serial())));

    List<Clause> results = new ArrayList<>(call.clauses());
    if (results.get(0) instanceof Clause.UnionAll union) {
      results.set(
          0,
          new Clause.UnionAll(
              union.parts().stream().map(part -> part(part, repeats)).toList(), union.outputs()));
    } else {
      results = part(results, repeats);
    }
    if (!call.outputs().isEmpty()) {
      rows.add(new Clause.Subcall(results, imports, call.outputs(), call.optional()));
      if (numbered != null) {
        // The results of batches that were planned in different ways must sort alike.
        rows.add(new Clause.OrderBy(List.of(row), List.of(false)));
      }
    }
  }

  /** Gives the clauses that make the results of the rows that the writes have left. */
  private List<Clause> part(List<Clause> clauses, boolean repeats) {
    Liveness needed = new Liveness(clauses, imports::contains);
    PendingRows inner = null;
    int from = 0;
    for (int write = next(clauses, 0, true);
        write < clauses.size();
        write = next(clauses, from, true)) {
      List<Clause> reads = clauses.subList(from, write);
      if (reads.stream().anyMatch(it -> it instanceof Clause.Group || it instanceof Clause.Page)) {
        List<Clause> apart = resumed(inner, reads, needed.from(from));
        PendingRows trial = (inner == null ? rows : inner).fork();
        reads.forEach(trial::add);
        inner = rows.forItems(row);
        inner.add(
            new Clause.Subcall(
                apart,
                imports,
                trial.defined().stream()
                    .filter(needed.from(write))
                    .filter(it -> !imports.contains(it))
                    .toList(),
                false));
      } else {
        inner = inner == null ? rows.forItems(row) : inner;
        for (int i = from; i < write; i++) {
          UpdatePlanner.read(inner, clauses.get(i), needed.from(i));
        }
      }
      from = next(clauses, write, false);
      List<Clause> run = clauses.subList(write, from);
      writes.plan(
          inner, repeats ? LoopBody.withAssignmentsLast(run) : run, repeats, needed.from(from));
    }
    List<Clause> last = clauses.subList(from, clauses.size());
    return call.outputs().isEmpty() ? List.of() : resumed(inner, last, needed.from(from));
  }

  private static int next(List<Clause> clauses, int from, boolean writing) {
    return IntStream.range(from, clauses.size())
        .filter(i -> (clauses.get(i) instanceof Clause.Write) == writing)
        .findFirst()
        .orElse(clauses.size());
  }

  private List<Clause> resumed(
      @Nullable PendingRows inner, List<Clause> reads, Predicate<Variable> needed) {
    Slot left = inner == null ? null : inner.end(needed, false);
    return Stream.concat(Stream.ofNullable(left).map(steps.labels()::resume), reads.stream())
        .toList();
  }
}
