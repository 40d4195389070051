package io.cypherflow.engine;

import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import java.util.ArrayList;
import java.util.List;

/** Which clauses may be tried in the caller's thread, and run again if that is given up. */
public final class Trials {
  private Trials() {}

  /** A URL would be fetched twice, and a program's data set belongs to its own environment. */
  public static boolean areSafe(List<Clause> clauses) {
    List<Expr> urls = new ArrayList<>();
    clauses.stream()
        .flatMap(Clause::expressions)
        .forEach(
            expr ->
                Expressions.forEachDeep(
                    expr,
                    part -> {
                      if (part instanceof Expr.Call call
                          && call.function().is(ScalarFunction.Trait.READS_FILE)) {
                        urls.add(call.children().get(0));
                      }
                    }));
    return !takeDataSet(clauses)
        && urls.stream()
            .allMatch(
                url ->
                    url instanceof Expr.Constant known
                        && !ImportFolder.isHttp(String.valueOf(known.value())));
  }

  private static boolean takeDataSet(List<Clause> clauses) {
    List<Clause> inner = new ArrayList<>();
    for (Clause clause : clauses) {
      if (clause instanceof Clause.Supplied) {
        return true;
      }
      clause.nested().forEach(inner::addAll);
      clause
          .expressions()
          .forEach(
              expr ->
                  Expressions.forEachDeep(
                      expr,
                      part -> {
                        if (part instanceof Expr.Subquery subquery) {
                          inner.addAll(subquery.clauses());
                        }
                      }));
    }
    return !inner.isEmpty() && takeDataSet(inner);
  }
}
