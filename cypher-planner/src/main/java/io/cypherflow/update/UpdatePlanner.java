package io.cypherflow.update;

import static java.util.Objects.requireNonNull;

import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Cuts a statement at its writes. The reading clauses between them become steps that the query
 * planner plans like any query, once the graph that they run on is known.
 *
 * <pre>
 * MATCH (a:A) CREATE (a)-[:R]->(b) SET a.x = a.y RETURN b
 *
 * Read(Match a) -> Create(b, R) -> Read(Let v = a.y) -> Edit(a.x = v) -> the result
 * </pre>
 */
public final class UpdatePlanner {
  private final StepList steps;

  private UpdatePlanner(StepList steps) {
    this.steps = steps;
  }

  /** New ids and random values follow from the seed, which no other statement may have. */
  public static UpdatePlan plan(CheckedQuery query, List<Constraint> constraints, long seed) {
    UpdatePlanner planner = new UpdatePlanner(new StepList(query.variables(), seed));
    List<Clause> clauses = new ArrayList<>(query.clauses());
    if (!clauses.isEmpty() && clauses.get(0) instanceof Clause.UnionAll union) {
      clauses.set(0, planner.union(union));
    } else {
      clauses = planner.plan(clauses, query.columns()::containsValue).clauses();
    }
    planner.steps.deletes().requireNoEdgesLeft(0);
    List<WriteStep> steps = planner.steps.steps();
    List<WriteStep> leaves = WriteStep.leaves(steps).toList();
    return new UpdatePlan(
        steps,
        query.columns().isEmpty()
            ? null
            : new CheckedQuery(clauses, query.columns(), List.of(), Map.of(), query.variables()),
        constraints.stream().filter(it -> ConstraintChecks.mayBreak(leaves, it)).toList(),
        constraints,
        query.variables());
  }

  /** Each part has its rows before the next one writes. */
  private Clause union(Clause.UnionAll union) {
    List<PendingRows> parts = new ArrayList<>();
    for (List<Clause> part : union.parts()) {
      PendingRows rows = plan(part, union.outputs()::contains);
      rows.end(union.outputs()::contains, false);
      parts.add(rows);
    }
    return new Clause.UnionAll(parts.stream().map(PendingRows::clauses).toList(), union.outputs());
  }

  private PendingRows plan(List<Clause> clauses, Predicate<Variable> returned) {
    PendingRows rows = new PendingRows(steps);
    plan(rows, clauses, false, returned);
    return rows;
  }

  void plan(
      PendingRows rows, List<Clause> clauses, boolean inLoop, Predicate<Variable> neededAfter) {
    Liveness needed = new Liveness(clauses, neededAfter);
    int lastWrite = clauses.size() - 1;
    while (lastWrite >= 0 && !(clauses.get(lastWrite) instanceof Clause.Write)) {
      lastWrite--;
    }
    for (int i = 0, next; i < clauses.size(); i = next) {
      Clause clause = clauses.get(i);
      next = i + 1;
      if (clause instanceof Clause.Creation) {
        List<Clause.Creation> batch = independent(clauses, i);
        next = i + batch.size();
        create(rows, batch, needed.from(i), needed.from(next), next == clauses.size());
      } else if (clause instanceof Clause.Assign) {
        List<Clause.Assign> batch = run(clauses, i, Clause.Assign.class);
        next = i + batch.size();
        new EditPlanner(steps, rows)
            .plan(
                batch.stream().map(Clause.Assign::assignment).toList(), inLoop, needed.from(next));
      } else if (clause instanceof Clause.Delete) {
        List<Clause.Delete> batch = run(clauses, i, Clause.Delete.class);
        next = i + batch.size();
        steps.deletes().plan(rows, batch, needed.from(next));
      } else if (clause instanceof Clause.Merge merge) {
        new MergePlanner(steps, rows).plan(merge, needed.from(next));
      } else if (clause instanceof Clause.ForEach loop) {
        rows.end(needed.from(i), false);
        forEach(rows.fork(), loop);
      } else if (clause instanceof Clause.WritingCall call) {
        CallPlanner.plan(this, steps, rows, call, needed.from(i), needed.from(next));
      } else if (i < lastWrite) {
        read(rows, clause, needed.from(i));
      } else {
        rows.add(clause);
      }
    }
  }

  private void forEach(PendingRows items, Clause.ForEach loop) {
    Predicate<Variable> needed = Liveness.variables(loop.expressions())::contains;
    List<Clause> body = loop.clauses();
    read(items, loop.items(), needed);
    new Ordering(steps, needed, variable -> false, new LoopBody(body).assignments(), false)
        .plan(
            items,
            some -> {
              boolean repeats = !some.isSingle();
              if (repeats) {
                LoopChecker.check(steps, some, body, "FOREACH");
              }
              plan(
                  repeats ? withItems(some, body, needed) : some,
                  repeats ? LoopBody.withAssignmentsLast(body) : body,
                  repeats,
                  variable -> false);
            });
  }

  /** In a {@code FOREACH} only a {@code MERGE} can make several rows of one item. */
  private PendingRows withItems(PendingRows items, List<Clause> body, Predicate<Variable> needed) {
    if (body.stream().noneMatch(Clause.Merge.class::isInstance)
        || body.size() == 1
        || EditPlanner.areIndependent(new LoopBody(body).assignments())) {
      return items.forItems(null);
    }
    Variable serial = steps.variables().hidden("item", Type.DATA);
    PendingRows rows = items.forItems(serial);
    rows.add(new Clause.Let(Map.of(serial, rows.numbered(needed).serial())));
    return rows;
  }

  private static <C extends Clause> List<C> run(List<Clause> clauses, int from, Class<C> type) {
    return clauses.subList(from, clauses.size()).stream()
        .takeWhile(type::isInstance)
        .map(type::cast)
        .toList();
  }

  /** The creations from here on, up to one that reads what an earlier one makes. */
  private static List<Clause.Creation> independent(List<Clause> clauses, int from) {
    List<Clause.Creation> batch = new ArrayList<>();
    Set<Variable> created = new HashSet<>();
    for (Clause clause : clauses.subList(from, clauses.size())) {
      if (!(clause instanceof Clause.Creation creation)
          || (!created.isEmpty() && mayRead(creation.properties(), created))) {
        break;
      }
      batch.add(creation);
      created.add(creation.element());
    }
    return batch;
  }

  private static boolean mayRead(Expr expr, Set<Variable> created) {
    return FieldUse.readsGraph(expr)
        && Expressions.contains(
            expr,
            part ->
                part instanceof Expr.Subquery
                    || (part instanceof Variable && created.contains(part)));
  }

  private void create(
      PendingRows rows,
      List<Clause.Creation> batch,
      Predicate<Variable> needed,
      Predicate<Variable> neededLater,
      boolean isLast) {
    UnaryOperator<Expr> seeding =
        rows.seeding(batch.stream().map(Clause.Creation::properties), needed);
    List<Clause.Creation> creations =
        batch.stream()
            .map(it -> it.with(rows.computed(Expressions.TRUE, seeding.apply(it.properties()))))
            .toList();
    Slot input =
        rows.end(
            neededLater.or(
                Liveness.variables(creations.stream().flatMap(Clause::expressions))::contains),
            true);
    Slot output =
        rows.newSlot(neededLater, creations.stream().map(Clause.Creation::element).toList());
    steps.add(
        new WriteStep.Create(
            input,
            creations,
            steps.nextSeed(),
            isLast && output.variables().isEmpty() ? null : output));
    creations.forEach(creation -> steps.labels().add(creation, Set.of()));
    rows.resume(output);
  }

  /**
   * Adds a clause that some write comes after, so its random values must be the same in each run.
   */
  static void read(PendingRows rows, Clause clause, Predicate<Variable> needed) {
    if (clause instanceof Clause.Match match) {
      Map<Boolean, List<Expr>> byChance =
          match.graph().predicates().stream()
              .collect(
                  Collectors.partitioningBy(
                      it -> Expressions.contains(it, Expressions::isRandomCall)));
      List<Expr> random = requireNonNull(byChance.get(true));
      rows.add(new Clause.Match(match.graph().withPredicates(requireNonNull(byChance.get(false)))));
      if (!random.isEmpty()) {
        read(rows, new Clause.Where(Expressions.and(random)), needed);
      }
    } else if (clause instanceof Clause.Where where) {
      rows.add(
          new Clause.Where(rows.seeding(clause.expressions(), needed).apply(where.predicate())));
    } else if (clause instanceof Clause.Unwinding unwind) {
      rows.add(
          new Clause.Unwinding(
              rows.seeding(clause.expressions(), needed).apply(unwind.list()), unwind.item()));
    } else if (clause instanceof Clause.OrderBy sort) {
      rows.add(
          new Clause.OrderBy(
              sort.keys().stream().map(rows.seeding(clause.expressions(), needed)).toList(),
              sort.descending()));
    } else if (clause instanceof Clause.Let let) {
      UnaryOperator<Expr> seeding = rows.seeding(clause.expressions(), needed);
      Map<Variable, Expr> bindings = new LinkedHashMap<>(let.bindings());
      bindings.replaceAll((variable, value) -> seeding.apply(value));
      rows.add(new Clause.Let(bindings));
    } else {
      rows.add(clause);
    }
  }
}
