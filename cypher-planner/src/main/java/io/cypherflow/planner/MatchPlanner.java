package io.cypherflow.planner;

import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator.Unit;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern.Search;
import io.cypherflow.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Plans one query graph: its joins, then its shortest paths, then the predicates that had to wait.
 */
final class MatchPlanner {
  private final PlanContext context;
  private final PlanBuilder builder;
  private final Set<Variable> existing;

  MatchPlanner(PlanContext context, PlanBuilder builder, Set<Variable> existing) {
    this.context = context;
    this.builder = builder;
    this.existing = existing;
  }

  void add(QueryGraph written) {
    QueryGraph graph = PushPathPredicates.apply(written);
    List<Repetition> shortest =
        graph.repetitions().stream().filter(it -> it.search() != Search.EVERY).toList();
    List<Expr> early = new ArrayList<>();
    List<Expr> late = new ArrayList<>();
    List<Expr> onShortest = new ArrayList<>();
    for (Expr predicate : graph.predicates()) {
      if (shortest.stream().anyMatch(it -> Expressions.variables(predicate).contains(it.path()))) {
        onShortest.add(predicate);
      } else if (Expressions.isRandom(predicate)
          || Expressions.contains(predicate, Expr.Subquery.class::isInstance)) {
        late.add(predicate);
      } else {
        schedule(new ElementLoader(context, builder).load(List.of(predicate)).get(0), early, late);
      }
    }
    for (Variable vertex : graph.vertices().keySet()) {
      // An edge's scan never has a null end, but a lone vertex or a path of no steps would pass
      // one.
      if (builder.plan().variables().contains(vertex) && !isEndOfEdge(graph, vertex)) {
        early.add(Expressions.notNull(vertex));
      }
    }
    List<Repetition> every =
        graph.repetitions().stream().filter(it -> it.search() == Search.EVERY).toList();
    List<Steps> paths;
    if (context.form() == StoreForm.NONE) {
      paths = every.stream().map(it -> new Steps(context, it)).toList();
      join(graph, paths, early);
    } else {
      paths = new TraversalPlanner(context, builder, early).add(graph, every);
    }
    paths.forEach(steps -> late.addAll(steps.raiseFailures()));
    builder.select(late);
    new ShortestPathPlanner(context, builder).add(shortest, onShortest);
  }

  private void schedule(Expr predicate, List<Expr> early, List<Expr> late) {
    if (new ElementLoader(context, builder).isNeededFor(predicate)) {
      late.add(predicate);
    } else if (Expressions.mayFailAsPredicate(predicate)) {
      early.add(
          new Expr.Lenient(
              new Expr.Logic(Syntax.Connective.AND, List.of(predicate)), Expressions.TRUE));
      late.add(predicate);
    } else {
      early.add(predicate);
      // A join on two properties would else pair up all rows that lack them.
      if (Expressions.isCall(Operators.EQUAL, predicate)
          && predicate.children().stream().allMatch(Attribute.class::isInstance)) {
        predicate.children().forEach(side -> early.add(Expressions.notNull(side)));
      }
    }
  }

  private void join(QueryGraph graph, List<Steps> paths, List<Expr> predicates) {
    DraftPlan input = builder.plan();
    JoinSpace space = new JoinSpace(context, predicates);
    if (!(input.operator() instanceof Unit)) {
      space.addInput(input);
    }
    Set<Variable> read = new HashSet<>();
    predicates.forEach(
        predicate ->
            Expressions.columns(predicate).stream()
                .filter(Attribute.class::isInstance)
                .forEach(it -> read.add(it.variable())));
    graph
        .vertices()
        .forEach(
            (vertex, labels) -> {
              boolean exists =
                  isEndOfEdge(graph, vertex) && (context.isVerified() || existing.contains(vertex));
              boolean known =
                  input.variables().contains(vertex)
                      || (exists && !read.contains(vertex) && !context.needsData(vertex));
              if (!labels.isAny() || !known) {
                space.addVertices(vertex, labels);
              }
            });
    graph.edges().forEach(edge -> space.addEdges(edge, graph.vertices()));
    paths.forEach(space::addRepetition);
    JoinSpace.Candidate best = context.joinOrder().join(space);
    context.remember(best.estimate());
    builder.replace(best.plan());
  }

  private static boolean isEndOfEdge(QueryGraph graph, Variable vertex) {
    return graph.edges().stream()
        .anyMatch(edge -> edge.source().equals(vertex) || edge.target().equals(vertex));
  }
}
