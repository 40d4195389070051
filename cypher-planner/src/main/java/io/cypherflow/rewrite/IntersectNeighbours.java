package io.cypherflow.rewrite;

import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator.Intersect;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Closes a cycle by intersecting two lists of neighbours, instead of listing every wedge and
 * dropping most.
 *
 * <pre>Join(a, c) <- [Join(b) <- [ab, bc], ac]   becomes   Intersect(c) <- [ab, bc, ac]</pre>
 *
 * <p>That broadcasts both tables. Without statistics nothing says that they are small, or that the
 * graph has no hub, so there a {@link ShuffledIntersection} bounds the work.
 */
public record IntersectNeighbours(JoinStrategies strategies, Variable.Factory variables)
    implements Rewrite {
  /** How many wedges each row must have on average. */
  private static final double FAN_OUT = 2;

  @Override
  public Plan apply(Plan plan) {
    List<Plan> options =
        options(plan).sorted(Comparator.comparingDouble(IntersectNeighbours::tableRows)).toList();
    double wedges = plan.inputs().stream().mapToDouble(Plan::rows).max().orElse(0);
    return options.stream()
        .filter(
            it ->
                it.inputs().stream()
                    .skip(1)
                    .allMatch(table -> strategies.favoursBroadcast(table, wedges)))
        .findFirst()
        .or(
            () ->
                options.stream()
                    .filter(it -> !strategies.measured())
                    .filter(it -> it.inputs().stream().allMatch(ShuffledIntersection::isRepeatable))
                    .findFirst()
                    .map(new ShuffledIntersection(variables)::of))
        .orElse(plan);
  }

  private static double tableRows(Plan intersection) {
    return intersection.inputs().get(1).rows() + intersection.inputs().get(2).rows();
  }

  private Stream<Plan> options(Plan plan) {
    Stream.Builder<Plan> options = Stream.builder();
    for (int side = 0;
        side < 2 && plan.operator() instanceof Join closing && closing.isPlain();
        side++) {
      Plan wedges = plan.inputs().get(side);
      for (int end = 0;
          end < 2 && wedges.operator() instanceof Join opening && opening.isPlain();
          end++) {
        List<Plan> inputs =
            List.of(
                wedges.inputs().get(end),
                wedges.inputs().get(1 - end),
                plan.inputs().get(1 - side));
        List<Variable> known = new ArrayList<>(closing.keys());
        known.retainAll(inputs.get(0).columns());
        List<Variable> added = new ArrayList<>(closing.keys());
        added.removeAll(known);
        if (added.size() == 1
            && added.get(0).type().isElement()
            && !opening.keys().containsAll(known)
            && wedges.rows() >= FAN_OUT * Math.max(inputs.get(0).rows(), inputs.get(2).rows())) {
          List<Expr> tests = new ArrayList<>(Expressions.conjuncts(opening.predicate()));
          tests.addAll(Expressions.conjuncts(closing.predicate()));
          Intersect intersect =
              new Intersect(opening.keys(), known, added.get(0), Expressions.and(tests));
          options.add(new Plan(intersect, inputs, plan.columns(), plan.rows()));
        }
      }
    }
    return options.build();
  }
}
