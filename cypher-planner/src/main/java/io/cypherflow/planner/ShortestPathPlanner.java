package io.cypherflow.planner;

import io.cypherflow.Morphism;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.PathChoice;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.plan.VarLengthEdge;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.syntax.PathPattern.Search;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Plans the shortest paths of a pattern, once both their ends are bound. */
record ShortestPathPlanner(PlanContext context, PlanBuilder builder) {
  /** Takes a selector's choice, if the one path is not that of a {@code shortestPath}. */
  void add(List<Repetition> paths, List<Expr> predicates, PathPattern.@Nullable Choice selector) {
    List<Expr> waiting = new ArrayList<>(predicates);
    for (Repetition path : paths) {
      Set<Column> bound = new HashSet<>(builder.plan().variables());
      bound.add(path.path());
      List<Expr> ready =
          waiting.stream().filter(it -> bound.containsAll(Expressions.variables(it))).toList();
      waiting.removeAll(ready);
      if (selector != null) {
        tryByLength(path, ready, selector);
      } else if (ready.stream()
          .allMatch(it -> prefersShort(PathGuards.lengthFirst(it, path), path.path()))) {
        search(path, ready);
      } else {
        tryTrails(path, ready);
      }
    }
  }

  /** Whether no longer path can pass the predicate if the shortest does not. */
  private static boolean prefersShort(Expr predicate, Variable path) {
    boolean upperBound =
        Expressions.isCall(Operators.LESS, predicate)
            || Expressions.isCall(Operators.AT_MOST, predicate);
    return predicate.equals(Expressions.notNull(path))
        || (upperBound
            && predicate.children().get(0).equals(Expressions.call(GraphFunctions.LENGTH, path))
            && !Expressions.variables(predicate.children().get(1)).contains(path));
  }

  /** Searches breadth-first, from the end with the more specific pattern. */
  private void search(Repetition path, List<Expr> predicates) {
    Goal goal = path.search() == Search.SHORTEST ? Goal.SHORTEST_PATH : Goal.ALL_SHORTEST_PATHS;
    Steps steps = new Steps(context, builder, path, List.of());
    walk(steps, isRightEndRarer(path), goal, null);
    builder.select(predicates);
    builder.select(steps.raiseFailures());
  }

  private boolean isRightEndRarer(Repetition path) {
    return fewestRows(builder.plan(), path.right()) < fewestRows(builder.plan(), path.left());
  }

  private void walk(Steps steps, boolean backwards, Goal goal, @Nullable PathChoice choice) {
    DraftPlan input = builder.plan();
    Optional<VarLengthEdge> varLength =
        steps
            .asVarLength(goal, choice)
            .map(it -> (backwards ? it.reversed() : it).knowing(input.variables()));
    builder.replace(
        varLength.isEmpty()
            ? steps.expand(input, backwards, goal, choice, input.rows())
            : LogicalOperator.Traverse.extend(
                input,
                new Subpattern(
                    JoinKind.INNER,
                    endsOf(steps.repetition()),
                    List.of(),
                    List.of(varLength.get()),
                    List.of()),
                input.rows()));
  }

  private static Map<Variable, Labels> endsOf(Repetition path) {
    Map<Variable, Labels> ends = new LinkedHashMap<>();
    ends.put(path.left(), Labels.any());
    ends.put(path.right(), Labels.any());
    return ends;
  }

  /** A variable has no more distinct values than any plan below has rows with it. */
  private static double fewestRows(DraftPlan plan, Variable variable) {
    return plan.inputs().stream()
        .filter(input -> input.variables().contains(variable))
        .mapToDouble(input -> fewestRows(input, variable))
        .reduce(plan.rows(), Math::min);
  }

  /** The shortest path that passes an arbitrary test is a trail, and never a cycle. */
  private void tryTrails(Repetition path, List<Expr> predicates) {
    Morphisms trails = new Morphisms(path.morphisms().vertices(), Morphism.ISO);
    List<Expr> all = new ArrayList<>(predicates);
    if (path.bounds().min() > 0) {
      builder.select(List.of(Expressions.call(Operators.NOT_EQUAL, path.left(), path.right())));
    }
    if (trails.vertices() == Morphism.ISO) {
      // A walk lets its start come again, whichever end that is.
      endsOf(path)
          .keySet()
          .forEach(
              end -> all.add(Expressions.call(GraphFunctions.DISJOINT_VERTICES, end, path.path())));
    }
    tryByLength(
        path.within(path.bounds(), trails),
        all,
        new PathPattern.Choice(1, path.search() == Search.ALL_SHORTEST));
  }

  private void tryByLength(Repetition written, List<Expr> predicates, PathPattern.Choice wanted) {
    Repetition path = withLeastLength(written, predicates);
    Variable candidate = context.newVariable("candidate", Type.PATH);
    Expr test = Expressions.substitute(Expressions.and(predicates), path.path(), candidate);
    if (Expressions.isRandom(test)
        || Expressions.contains(test, Expr.Subquery.class::isInstance)
        || new ElementLoader(context, builder).readsEndsOfEdges(test, candidate)) {
      enumerate(path, predicates, wanted);
      return;
    }
    Expr loaded = new ElementLoader(context, builder).load(List.of(test)).get(0);
    PathChoice choice = new ElementLoader(context, builder).choiceOf(wanted, candidate, loaded);
    Steps steps = new Steps(context, builder, path, predicates);
    // What is known of the distances to one target serves the next row too.
    boolean backwards =
        !isRightEndRarer(path)
            && steps.guard(builder.plan(), true).carried().size()
                == steps.guard(builder.plan(), false).carried().size();
    walk(steps, backwards, Goal.RISING_LENGTH, choice);
    builder.select(steps.raiseFailures());
  }

  /** No path is tried that is shorter than a predicate allows. */
  private static Repetition withLeastLength(Repetition path, List<Expr> predicates) {
    long least = path.bounds().min();
    for (Expr written : predicates) {
      Expr predicate = PathGuards.lengthFirst(written, path);
      boolean strict = Expressions.isCall(Operators.GREATER, predicate);
      if ((strict
              || Expressions.isCall(Operators.AT_LEAST, predicate)
              || Expressions.isCall(Operators.EQUAL, predicate))
          && path.chain().size() == 3
          && predicate
              .children()
              .get(0)
              .equals(Expressions.call(GraphFunctions.LENGTH, path.path()))
          && predicate.children().get(1) instanceof Expr.Constant bound
          && bound.value() instanceof Long length) {
        least = Math.max(least, Math.min(length, Integer.MAX_VALUE) + (strict ? 1 : 0));
      }
    }
    int max = path.bounds().max();
    int min = (int) Math.max(path.bounds().min(), Math.min(least, max));
    return path.within(new PathPattern.Bounds(min, max), path.morphisms());
  }

  /** For a test that a task cannot make alone, every path is listed. */
  private void enumerate(Repetition path, List<Expr> predicates, PathPattern.Choice wanted) {
    Map<Variable, Labels> ends = endsOf(path);
    Set<Variable> imports = new LinkedHashSet<>(ends.keySet());
    predicates.forEach(predicate -> imports.addAll(Expressions.variables(predicate)));
    imports.remove(path.path());
    Expr length = Expressions.call(GraphFunctions.LENGTH, path.path());
    new SubqueryPlanner(context, builder)
        .join(
            JoinKind.INNER,
            List.of(
                new Clause.Match(new QueryGraph(ends, List.of(), List.of(path), predicates)),
                new Clause.OrderBy(List.of(length), List.of(false))),
            List.copyOf(imports),
            inner -> inner.top(0, wanted.count(), wanted.groups()));
  }
}
