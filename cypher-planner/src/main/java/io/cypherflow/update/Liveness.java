package io.cypherflow.update;

import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Knows which variables a list of clauses still needs from some clause on. */
final class Liveness {
  private final Map<Variable, Integer> lastUse = new HashMap<>();
  private final Predicate<Variable> afterwards;

  Liveness(List<Clause> clauses, Predicate<Variable> afterwards) {
    this.afterwards = afterwards;
    for (int i = 0; i < clauses.size(); i++) {
      for (Variable variable : variables(clauses.get(i).expressions())) {
        lastUse.put(variable, i);
      }
    }
  }

  Predicate<Variable> from(int clause) {
    return afterwards.or(variable -> lastUse.getOrDefault(variable, -1) >= clause);
  }

  /** All that some expressions mention, also in their loops and subqueries. */
  static Set<Variable> variables(Stream<? extends Expr> exprs) {
    Set<Variable> found = new LinkedHashSet<>();
    exprs.forEach(
        expr ->
            Expressions.forEachDeep(
                expr,
                part -> {
                  if (part instanceof Variable variable) {
                    found.add(variable);
                  }
                }));
    return found;
  }
}
