package io.cypherflow.plan;

import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern.Bounds;
import java.io.Serializable;
import java.util.List;

/**
 * A path of variable length whose step is one edge, in the direction that it is walked in.
 *
 * @param predicates on the step's three variables; none can fail
 * @param backwards whether that is against the pattern, so that the path must be reversed
 */
public record Stretch(
    Variable path,
    Variable from,
    Variable to,
    Hop step,
    List<Expr> predicates,
    boolean backwards,
    Bounds bounds,
    Goal goal,
    Morphisms morphisms)
    implements Serializable {
  public Stretch reversed() {
    return new Stretch(
        path, to, from, step.reversed(), predicates, !backwards, bounds, goal, morphisms);
  }

  public Stretch using(Goal other) {
    return new Stretch(path, from, to, step, predicates, backwards, bounds, other, morphisms);
  }

  public String describe(Labels toLabels) {
    return step.describe(from, "*" + bounds, to, toLabels)
        + ", "
        + PlanText.words(goal)
        + PlanText.where(Expressions.and(predicates));
  }
}
