package io.cypherflow.planner;

import io.cypherflow.Morphism;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.Stretch;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern.Search;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Plans the shortest paths of a pattern, once both their ends are bound. */
record ShortestPathPlanner(PlanContext context, PlanBuilder builder) {
  void add(List<Repetition> paths, List<Expr> predicates) {
    List<Expr> waiting = new ArrayList<>(predicates);
    for (Repetition path : paths) {
      Set<Column> bound = new HashSet<>(builder.plan().variables());
      bound.add(path.path());
      List<Expr> ready =
          waiting.stream().filter(it -> bound.containsAll(Expressions.variables(it))).toList();
      waiting.removeAll(ready);
      if (ready.stream().allMatch(predicate -> prefersShort(predicate, path.path()))) {
        List<Expr> failures = search(path);
        builder.select(ready);
        builder.select(failures);
      } else {
        enumerate(path, ready);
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

  /**
   * Searches breadth-first, from the end with the more specific pattern. Gives what raises its
   * steps' errors.
   */
  private List<Expr> search(Repetition path) {
    DraftPlan input = builder.plan();
    boolean backwards = fewestRows(input, path.right()) < fewestRows(input, path.left());
    Goal goal = path.search() == Search.SHORTEST ? Goal.SHORTEST_PATH : Goal.ALL_SHORTEST_PATHS;
    Optional<Stretch> stretch =
        Steps.asStretch(context, builder, path, goal).map(it -> backwards ? it.reversed() : it);
    if (stretch.isPresent()) {
      Subpattern pattern =
          new Subpattern(
              JoinKind.INNER, endsOf(path), List.of(), List.of(stretch.get()), List.of());
      builder.replace(LogicalOperator.Traverse.extend(input, pattern, input.rows()));
      return List.of();
    }
    Steps steps = new Steps(context, path);
    builder.replace(steps.expand(input, backwards, goal, input.rows()));
    return steps.raiseFailures();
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

  /** The shortest path that passes an arbitrary test can only be found by trying every trail. */
  private void enumerate(Repetition path, List<Expr> predicates) {
    Morphisms trails = new Morphisms(path.morphisms().vertices(), Morphism.ISO);
    Repetition every =
        new Repetition(
            path.path(),
            path.left(),
            path.right(),
            path.step(),
            path.chain(),
            path.bounds(),
            Search.EVERY,
            trails);
    Map<Variable, Labels> ends = endsOf(path);
    Set<Variable> imports = new LinkedHashSet<>(ends.keySet());
    predicates.forEach(predicate -> imports.addAll(Expressions.variables(predicate)));
    imports.remove(path.path());
    Expr length = Expressions.call(GraphFunctions.LENGTH, path.path());
    List<Expr> all = new ArrayList<>(predicates);
    if (path.bounds().min() > 0) {
      all.add(Expressions.call(Operators.NOT_EQUAL, path.left(), path.right()));
    }
    if (trails.vertices() == Morphism.ISO) {
      // A walk lets its start come again, whichever end that is.
      ends.keySet()
          .forEach(
              end -> all.add(Expressions.call(GraphFunctions.DISJOINT_VERTICES, end, path.path())));
    }
    new SubqueryPlanner(context, builder)
        .join(
            JoinKind.INNER,
            List.of(
                new Clause.Match(new QueryGraph(ends, List.of(), List.of(every), all)),
                new Clause.OrderBy(List.of(length), List.of(false))),
            List.copyOf(imports),
            inner -> inner.top(0, 1, path.search() == Search.ALL_SHORTEST));
  }
}
