package io.cypherflow.rewrite;

import io.cypherflow.estimate.Estimator;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.ScanEdges;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Type;
import java.util.List;

/**
 * Keeps one task from getting all rows of a hub. Each row of the large input draws a lane, the
 * small input is copied to every lane, and the lane becomes part of the key.
 *
 * <pre>Join(v) <- [edges, vertices]
 * becomes   Join(v, lane) <- [Salt <- edges, Replicate <- vertices]</pre>
 */
public record SpreadHubs(Estimator estimator, Variable.Factory variables, JoinStrategies strategies)
    implements Rewrite {

  @Override
  public Plan apply(Plan plan) {
    if (!(plan.operator() instanceof Join join)
        || strategies.of(plan).broadcasts()
        || join.keys().size() != 1) {
      return plan;
    }
    int side =
        join.kind() == JoinKind.INNER && plan.secondInput().rows() > plan.input().rows() ? 1 : 0;
    Plan large = plan.inputs().get(side);
    Plan small = plan.inputs().get(1 - side);
    double hubShare = hubShare(large, join.keys().get(0));
    int parallelism = strategies.parallelism();
    long lanes = (long) Math.ceil(hubShare * parallelism);
    double rowsSpared = Math.max(large.rows(), plan.rows()) * hubShare * (lanes - 1) / lanes;
    if (lanes < 2 || small.rows() * (lanes - 1) / parallelism > rowsSpared / 2) {
      return plan;
    }
    Variable lane = variables.hidden("lane", Type.INTEGER);

    List<Variable> keys = List.of(join.keys().get(0), lane);
    return plan.withInput(
            side, large.then(new LogicalOperator.Salt(lane, lanes), List.of(lane), large.rows()))
        .withInput(
            1 - side,
            small.then(
                new LogicalOperator.Replicate(lane, lanes), List.of(lane), small.rows() * lanes))
        .withOperator(
            new Join(
                join.kind(),
                keys,
                join.leftValues(),
                join.rightValues(),
                join.predicate(),
                join.correlated()));
  }

  /** The share of the rows that the commonest vertex has, going by the edges that bind it. */
  private double hubShare(Plan plan, Variable vertex) {
    return plan.nodes()
        .mapToDouble(
            node ->
                node.operator() instanceof ScanEdges scan
                    ? estimator.hubShare(scan.edge(), vertex)
                    : 0)
        .max()
        .orElse(0);
  }
}
