package io.cypherflow.update;

import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Plans a {@code MERGE}: a read that finds the matches of all keys, the merge, and its actions.
 *
 * <p>Rows with one key see each other's writes, since the first creates and the others match. A
 * pattern that could also be found under another key, or whose actions change what it tests, is
 * looked for once more afterwards.
 */
record MergePlanner(StepList steps, PendingRows rows) {

  void plan(Clause.Merge merge, Predicate<Variable> neededLater) {
    Set<Variable> mentioned = Liveness.variables(merge.expressions());
    Predicate<Variable> needed = neededLater.or(mentioned::contains);
    new Ordering(steps, needed, neededLater, merge.actions(), true)
        .plan(
            rows,
            some -> {
              if (!some.isSingle()
                  && merge
                      .expressions()
                      .anyMatch(it -> Expressions.contains(it, Expr.Subquery.class::isInstance))) {
                throw RowOrder.matters(
                    "a pattern or subquery inside MERGE may find what another row has merged");
              } else if (!merge.computed().bindings().isEmpty()) {
                UpdatePlanner.read(some, merge.computed(), needed);
              }
              new MergePlanner(steps, some).addSteps(merge, neededLater);
            });
  }

  private void addSteps(Clause.Merge merge, Predicate<Variable> neededLater) {
    Set<Variable> mentioned = Liveness.variables(merge.afterKeys());
    boolean alone = rows.isSingle();
    Slot input = rows.end(neededLater.or(mentioned::contains), true);
    Slot matches = find(merge);
    List<FieldUse> tested =
        FieldUse.in(new Clause.Match(merge.pattern())).stream()
            .filter(use -> !alone && use.isChangedBy(merge.actions()) && mayBeUndone(use, merge))
            .toList();
    boolean rechecks = !alone && (!tested.isEmpty() || mayOverlap(merge));

    if (rechecks) {
      steps.addRisk("a MERGE may find for one row what it has created or changed for another");
    }
    Set<Variable> kept =
        Liveness.variables(
            Stream.concat(
                merge.path().expressions(),
                merge.actions().stream().flatMap(Assignment::expressions)));
    List<Variable> bound =
        Stream.concat(merge.elements().stream(), Stream.of(merge.created(), merge.first()))
            .toList();
    tested.forEach(use -> kept.addAll(Expressions.variables(use.owner())));
    if (rechecks) {
      kept.addAll(merge.keys());
      kept.addAll(bound);
    }
    Slot output = rows.newSlot(neededLater.or(kept::contains), bound);
    WriteStep.Merge step =
        new WriteStep.Merge(
            new WriteStep.Create(input, merge.creations(), steps.nextSeed(), output),
            matches,
            merge.keys(),
            merge.created(),
            merge.first());
    steps.add(step);
    steps.createdFlags().add(merge.created());
    merge.creations().forEach(creation -> steps.labels().add(creation, Set.of()));
    rows.resume(output);
    rows.multiply();
    PendingRows merged = rows.fork();
    if (!merge.path().bindings().isEmpty()) {
      rows.add(merge.path());
    }
    if (!merge.actions().isEmpty()) {

      new EditPlanner(steps, rows).planActions(merge.actions(), tested, neededLater);
    }
    if (rechecks) {
      steps.add(new WriteStep.Recheck(step, new MergePlanner(steps, merged).find(merge)));
    }
  }

  /** Adding a label that the pattern demands of that very vertex changes nothing. */
  private static boolean mayBeUndone(FieldUse use, Clause.Merge merge) {
    return !(use.field() instanceof Field.HasLabels)
        || merge.actions().stream()
            .anyMatch(
                it ->
                    use.isChangedBy(List.of(it))
                        && !(it.target().equals(use.owner())
                            && it.effect() == Statement.Effect.ADD_LABELS));
  }

  /** The matches for each different key of the rows. */
  private Slot find(Clause.Merge merge) {
    PendingRows keys = merge.keys().isEmpty() ? new PendingRows(steps) : rows.fork();
    if (!merge.keys().isEmpty()) {
      keys.add(new Clause.Group(merge.keys(), Map.of()));
    }
    keys.add(new Clause.Match(merge.pattern()));
    return steps.readAside(
        keys, Stream.concat(merge.keys().stream(), merge.elements().stream()).toList(), false);
  }

  /** Whether what one key creates could be a match for another, or two matches for its own. */
  private static boolean mayOverlap(Clause.Merge merge) {
    List<QueryGraph.QueryEdge> edges = merge.pattern().edges();
    return edges.size() > 1
        || merge.creations().stream()
            .anyMatch(it -> it.dynamic() && it instanceof Clause.CreateVertex)
        || (merge.creations().size() == 3 && !edges.get(0).directed());
  }
}
