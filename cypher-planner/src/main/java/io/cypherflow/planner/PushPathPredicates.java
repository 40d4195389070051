package io.cypherflow.planner;

import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax.Loop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Checks each element of a path as it is walked, instead of the finished path.
 *
 * <pre>p = (a)-[*]->(b) WHERE all(r IN relationships(p) WHERE r.w > 1)
 * becomes   p = (a)-[r WHERE r.w > 1]->+(b)</pre>
 */
final class PushPathPredicates {
  private PushPathPredicates() {}

  static QueryGraph apply(QueryGraph graph) {
    List<Repetition> repetitions = new ArrayList<>(graph.repetitions());
    List<Expr> predicates = new ArrayList<>();
    for (Expr predicate : graph.predicates()) {
      if (!(predicate instanceof Expr.Iterate loop && push(loop, repetitions, predicates))) {
        predicates.add(predicate);
      }
    }
    return new QueryGraph(graph.vertices(), graph.edges(), repetitions, predicates);
  }

  private static boolean push(
      Expr.Iterate loop, List<Repetition> repetitions, List<Expr> predicates) {
    if ((loop.loop() != Loop.ALL && loop.loop() != Loop.NONE)
        || !Set.of(loop.item()).containsAll(Expressions.variables(loop.where()))
        || Expressions.hasSubqueryThatMayFail(loop.where())) {
      return false;
    }
    boolean onVertices = Expressions.isCall(GraphFunctions.NODES, loop.list());
    Optional<Expr> path =
        Expressions.argumentOf(
            onVertices ? GraphFunctions.NODES : GraphFunctions.RELATIONSHIPS, loop.list());
    Expr test = loop.loop() == Loop.ALL ? loop.where() : Expressions.not(loop.where());
    for (int i = 0; i < repetitions.size(); i++) {
      Repetition repetition = repetitions.get(i);
      if (path.equals(Optional.of(repetition.path()))) {
        List<Expr> inStep = new ArrayList<>(repetition.step().predicates());
        for (int at = onVertices ? 0 : 1; at < repetition.chain().size(); at += 2) {
          inStep.add(applied(test, loop.item(), repetition.chain().get(at)));
        }
        repetitions.set(i, repetition.withStep(repetition.step().withPredicates(inStep)));
        if (onVertices) {
          // A path of no steps still has this vertex.
          predicates.add(applied(test, loop.item(), repetition.left()));
        }
        return true;
      }
    }
    return false;
  }

  private static Expr applied(Expr test, Variable item, Variable element) {
    return Expressions.rewrite(
        test,
        part ->
            part instanceof Expr.Subquery subquery
                ? subquery.importing(element, item)
                : part.equals(item) ? element : null);
  }
}
