package io.cypherflow.planner;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.SubqueryFunctions;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Iterate;
import io.cypherflow.query.Expr.Reduce;
import io.cypherflow.query.Expr.Subquery;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Type;
import java.util.List;

/**
 * A loop looks its subqueries' results up by its item, so equal items would share one random draw.
 * Such a loop goes over the positions instead.
 *
 * <pre>[x IN list | f(x)]   becomes   [i IN indexes(list) | [x IN [list[i]] | f(x)][0]]</pre>
 */
final class IndexedLoops {
  private IndexedLoops() {}

  static boolean isNeededFor(Expr expr) {
    return (expr instanceof Iterate || (expr instanceof Reduce reduce && reduce.check() == null))
        && !hasDistinctItems(expr.children().get(0))
        && expr.children().stream()
            .skip(1)
            .anyMatch(
                body ->
                    Expressions.contains(
                        body, part -> part instanceof Subquery && Expressions.isRandom(part)));
  }

  private static boolean hasDistinctItems(Expr list) {
    return Expressions.isCall(SubqueryFunctions.INDEXES, list)
        || (Expressions.isCall(Operators.LIST, list) && list.children().size() == 1);
  }

  static Expr of(Expr loop, Variable index) {
    Expr list = loop.children().get(0);
    if (Expressions.isRandom(list)) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "A loop over a random list cannot hold a random subquery. Compute the list in a WITH.");
    }
    // Not folded to a constant, so that it is known again.
    Expr indexes =
        new Expr.Call(SubqueryFunctions.INDEXES, List.of(list), Type.listOf(Type.INTEGER));
    Expr item =
        Expressions.call(Operators.LIST, Expressions.call(Operators.SUBSCRIPT, list, index));
    if (loop instanceof Reduce reduce) {
      return new Reduce(
          reduce.accumulator(),
          index,
          indexes,
          reduce.start(),
          given(reduce.item(), item, reduce.step()),
          null);
    }
    Iterate each = (Iterate) loop;
    return new Iterate(
        each.loop(),
        index,
        indexes,
        given(each.item(), item, each.where()),
        given(each.item(), item, each.result()));
  }

  private static Expr given(Variable variable, Expr listOfOne, Expr body) {
    return Expressions.call(
        Operators.SUBSCRIPT,
        new Iterate(Syntax.Loop.LIST, variable, listOfOne, Expressions.TRUE, body),
        Expressions.constant(0L));
  }
}
