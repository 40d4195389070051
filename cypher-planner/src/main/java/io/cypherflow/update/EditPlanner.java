package io.cypherflow.update;

import io.cypherflow.functions.Failures;
import io.cypherflow.functions.Operators;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.update.WriteStep.Assumption;
import io.cypherflow.update.WriteStep.Change;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans assignments. A value is computed before the step, except where it reads what the step
 * changes. If that is its own element, the value is computed there. If it is another, the step is
 * told, and signals {@link RowOrder} if that element really is changed.
 *
 * <pre>
 * SET a.n = a.n + b.n   becomes   Let(v = b.n), Edit(a.n = self.n + v, assuming b.n)
 * </pre>
 */
record EditPlanner(StepList steps, PendingRows rows) {

  void plan(List<Assignment> assignments, boolean rowByRow, Predicate<Variable> neededLater) {
    int start = 0;
    for (int i = 1; i <= assignments.size(); i++) {
      List<Assignment> batch = assignments.subList(start, i);
      if (i == assignments.size()
          || ((!rowByRow || rows.isSingle()) && dependsOn(assignments.get(i), batch))) {
        Set<Variable> rest =
            Liveness.variables(
                assignments.subList(i, assignments.size()).stream()
                    .flatMap(Assignment::expressions));
        planBatch(batch, rowByRow, neededLater.or(rest::contains));
        start = i;
      }
    }
  }

  private void planBatch(
      List<Assignment> batch, boolean rowByRow, Predicate<Variable> neededLater) {
    if (rows.isSingle()) {
      addStep(batch, List.of(), false, neededLater);
      return;
    }
    Set<Variable> mentioned = Liveness.variables(batch.stream().flatMap(Assignment::expressions));
    Predicate<Variable> needed = neededLater.or(mentioned::contains);
    new Ordering(steps, needed, neededLater, batch, false)
        .plan(
            rows,
            some -> {
              EditPlanner edits = new EditPlanner(steps, some);
              if (some.isSingle()) {
                edits.plan(batch, false, neededLater);
              } else {
                edits.addStep(batch, List.of(), rowByRow, neededLater);
              }
            });
  }

  /**
   * Plans what a {@code MERGE} does to its matches. No row may change what another's has been
   * tested for.
   */
  void planActions(
      List<Assignment> actions, List<FieldUse> tested, Predicate<Variable> neededLater) {
    if (tested.isEmpty()) {
      plan(actions, true, neededLater);
      return;
    }
    addStep(
        actions,
        tested,
        true,
        neededLater.or(Liveness.variables(tested.stream().map(FieldUse::owner))::contains));
  }

  /** Whether it must wait until the others have been made. */
  private boolean dependsOn(Assignment next, List<Assignment> earlier) {
    if (rows.isSingle()) {
      return FieldUse.in(next.expressions()).stream().anyMatch(use -> use.isChangedBy(earlier));
    }
    // All rows make one change before any makes the next, also where they must run in order.
    List<Assignment> all = Stream.concat(earlier.stream(), Stream.of(next)).toList();
    return usesOfOthers(next).anyMatch(use -> use.isChangedBy(earlier))
        || (all.stream()
                .anyMatch(it -> usesOfOthers(it).anyMatch(use -> use.isChangedBy(List.of(it))))
            && !areIndependent(all));
  }

  /**
   * Where none reads what another changes, Neo4j too lets each row make all its changes in turn.
   */
  static boolean areIndependent(List<Assignment> batch) {
    return IntStream.range(0, batch.size())
        .allMatch(
            reader ->
                FieldUse.in(batch.get(reader).expressions()).stream()
                    .noneMatch(
                        use ->
                            IntStream.range(0, batch.size())
                                .anyMatch(
                                    writer ->
                                        writer != reader
                                            && use.isChangedBy(List.of(batch.get(writer))))));
  }

  private static Stream<FieldUse> usesOfOthers(Assignment assignment) {
    return Stream.concat(
        FieldUse.in(Stream.of(assignment.target(), assignment.key())).stream(),
        FieldUse.in(Stream.of(assignment.value())).stream().filter(use -> !use.isOwn(assignment)));
  }

  private void addStep(
      List<Assignment> written,
      List<FieldUse> tested,
      boolean rowByRow,
      Predicate<Variable> neededLater) {
    Set<Variable> mentioned = Liveness.variables(written.stream().flatMap(Assignment::expressions));
    UnaryOperator<Expr> seeding =
        rows.seeding(
            written.stream().flatMap(Assignment::expressions), neededLater.or(mentioned::contains));
    List<Assignment> batch = written.stream().map(it -> it.map(seeding)).toList();
    List<Change> changes = new ArrayList<>();
    for (Assignment assignment : batch) {
      int i = changes.size();
      Change change =
          rows.isSingle()
              ? change(assignment, List.of(), List.of())
              : change(
                  assignment,
                  rowByRow ? batch : batch.subList(0, i + 1),
                  rowByRow ? batch : List.of(assignment));
      changes.add(
          new Change(
              change.assignment(),
              change.assumed(),
              List.copyOf(steps.untouchedBy(written.get(i)))));
      change
          .assumed()
          .forEach(
              it ->
                  steps.addRisk(
                      "`"
                          + assignment
                          + "` reads "
                          + it.field().describe(it.elements())
                          + ", which another row may change"));
    }
    if (!tested.isEmpty()) {
      changes.add(
          0,
          new Change(
              Assignment.NOTHING,
              tested.stream().map(use -> new Assumption(use.owner(), use.field())).toList(),
              List.of()));
    }
    Set<Variable> read =
        Liveness.variables(
            changes.stream()
                .flatMap(
                    it ->
                        Stream.concat(
                            it.assignment().expressions(),
                            it.assumed().stream().map(Assumption::elements))));
    boolean assumes = changes.stream().anyMatch(it -> !it.assumed().isEmpty());
    Slot input = rows.end(neededLater.or(read::contains), rowByRow || assumes);
    List<Expr> targets = batch.stream().map(Assignment::target).toList();
    KnownLabels labels = steps.labels();
    steps.add(
        new WriteStep.Edit(
            input,
            changes,
            rowByRow || areIndependent(batch),
            rowByRow && tested.isEmpty() ? itemsOf(batch) : null,
            labels.of(targets, Kind.VERTEX),
            labels.of(targets, Kind.EDGE)));
    batch.forEach(labels::forget);
  }

  /** Null if it does not matter whether the rows of one item take turns. */
  private WriteStep.@Nullable Items itemsOf(List<Assignment> batch) {
    List<Integer> turns = new ArrayList<>();
    Set<Variable> last = Set.of();
    for (Assignment assignment : batch) {
      Set<Variable> merge = new HashSet<>(Expressions.variables(assignment.condition()));
      merge.retainAll(steps.createdFlags());
      turns.add(
          !merge.isEmpty() && merge.equals(last) ? turns.get(turns.size() - 1) : turns.size());
      last = merge;
    }
    Variable serial = rows.item();
    return serial == null || turns.get(turns.size() - 1) == 0 || areIndependent(batch)
        ? null
        : new WriteStep.Items(serial, turns);
  }

  /**
   * Splits an assignment into what is computed before the step and in it.
   *
   * @param before those that may be made to its element before it is
   * @param beside those that other rows may make before it is
   */
  private Change change(Assignment assignment, List<Assignment> before, List<Assignment> beside) {
    Expr condition = assignment.condition();
    List<Assumption> assumed =
        usesOfOthers(assignment)
            .filter(use -> use.isChangedBy(beside))
            .distinct()
            .map(
                use ->
                    new Assumption(
                        rows.computed(condition, elementsOf(use, assignment)), use.field()))
            .toList();
    boolean readsItself =
        FieldUse.in(Stream.of(assignment.value())).stream()
            .anyMatch(use -> use.isOwn(assignment) && use.isChangedBy(before));
    return new Change(
        new Assignment(
            condition,
            rows.computed(condition, assignment.target()),
            assignment.effect(),
            rows.computed(condition, assignment.key()),
            readsItself ? onSelf(assignment) : rows.computed(condition, assignment.value())),
        assumed,
        List.of());
  }

  /** The value, in which only what depends on the element itself is left to compute. */
  private Expr onSelf(Assignment assignment) {
    return Expressions.rewrite(
        assignment.value(),
        part -> {
          FieldUse use = FieldUse.of(part);
          if (use != null && use.isOwn(assignment)) {
            return new Expr.Access(Change.SELF, use.field());
          } else if (isOfRow(part)
              && FieldUse.in(Stream.of(part)).stream().noneMatch(it -> it.isOwn(assignment))) {
            return computedLazily(assignment.condition(), part);
          } else if (use != null || part instanceof Expr.Subquery) {
            throw RowOrder.matters(
                "`"
                    + assignment
                    + "` reads the property that it sets, and other elements in a loop");
          }
          return null;
        });
  }

  /** A branch that is not taken must raise no error, so the error waits until the value is used. */
  private Expr computedLazily(Expr condition, Expr part) {
    if (!FieldUse.readsGraph(part) || !Expressions.mayFail(part)) {
      return rows.computed(condition, part);
    }
    Expr outcome = rows.computed(condition, new Expr.Caught(Expressions.notNull(part)));
    Expr attempt = rows.computed(condition, new Expr.Lenient(part, Expressions.NULL));
    return Expressions.onlyIf(Expressions.call(Failures.RAISE, outcome), attempt);
  }

  private boolean isOfRow(Expr expr) {
    return Expressions.variables(expr).stream().allMatch(rows::defines);
  }

  /** A value with all elements that a use may read. */
  private Expr elementsOf(FieldUse use, Assignment assignment) {
    Expr.Subquery subquery = use.within();
    if (isOfRow(use.owner())) {
      return use.owner() instanceof Variable
          ? use.owner()
          : new Expr.Lenient(use.owner(), Expressions.NULL);
    } else if (subquery == null
        && FieldUse.in(assignment.expressions()).stream()
            .noneMatch(it -> it.within() != null || it.isEnd())
        && assignment
            .expressions()
            .noneMatch(it -> Expressions.contains(it, Expr.Subquery.class::isInstance))) {
      // A loop's items then come from the row.
      return Expressions.call(
          Operators.LIST,
          Liveness.variables(assignment.expressions()).stream()
              .filter(
                  it ->
                      rows.defines(it)
                          && it.type().mayHoldElements()
                          && !it.equals(assignment.target()))
              .<Expr>map(it -> it)
              .toList());
    } else if (subquery != null
        && isOfRow(subquery)
        && subquery.clauses().get(0) instanceof Clause.Match match
        && match.graph().repetitions().isEmpty()
        && match.graph().variables().contains(use.owner())) {
      // The pattern without the tests whose outcome may change.
      Map<Variable, Labels> vertices = new LinkedHashMap<>(match.graph().vertices());
      vertices.replaceAll(
          (vertex, labels) ->
              assignment.mayChange(Type.VERTEX, new Field.HasLabels(labels))
                  ? Labels.any()
                  : labels);
      QueryGraph loose =
          new QueryGraph(
              vertices,
              match.graph().edges(),
              List.of(),
              match.graph().predicates().stream().filter(it -> !FieldUse.readsGraph(it)).toList());
      return new Expr.Subquery(
          Syntax.Yield.COLLECT, List.of(new Clause.Match(loose)), use.owner(), subquery.imports());
    }
    throw RowOrder.matters("`" + assignment + "` reads " + use + ", which another row may change");
  }
}
