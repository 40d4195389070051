package io.cypherflow.plan;

import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern.Bounds;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pattern such as {@code (a)-[:knows*1..3]->(b)} inside a traversal. Each step is one edge, and
 * is described in the direction that it is walked in.
 *
 * @param predicates on the step's three variables, and on any that must be bound before the walk;
 *     none can fail
 * @param guards those are used whose variables happen to be bound by then
 */
public record VarLengthEdge(
    Variable path,
    Variable from,
    Variable to,
    Hop step,
    List<Expr> predicates,
    List<Guard.Pair> guards,
    boolean backwards,
    Bounds bounds,
    Goal goal,
    @Nullable PathChoice choice,
    Morphisms morphisms)
    implements PathSpec, Serializable {
  public VarLengthEdge reversed() {
    return new VarLengthEdge(
        path,
        to,
        from,
        step.reversed(),
        predicates,
        guards,
        !backwards,
        bounds,
        goal,
        choice,
        morphisms);
  }

  /** With only the guards that these variables allow. */
  public VarLengthEdge knowing(Collection<? extends Column> bound) {
    List<Guard.Pair> usable =
        guards.stream().filter(it -> bound.containsAll(it.needs(chain()))).toList();
    return new VarLengthEdge(
        path, from, to, step, predicates, usable, backwards, bounds, goal, choice, morphisms);
  }

  /** A search for its ends alone, by the steps that pass some more predicates. */
  public VarLengthEdge reaching(List<Expr> more) {
    List<Expr> all = Stream.concat(predicates.stream(), more.stream()).toList();
    return new VarLengthEdge(
        path,
        from,
        to,
        step,
        all,
        List.of(),
        backwards,
        bounds,
        Goal.REACHABILITY,
        null,
        morphisms);
  }

  /** Whether all that its predicates read is known. */
  public boolean canStartWith(Collection<Variable> bound) {
    return bound.contains(from)
        && Expressions.variables(Expressions.and(predicates)).stream()
            .allMatch(it -> bound.contains(it) || chain().contains(it));
  }

  @Override
  public List<Variable> chain() {
    return step.variables();
  }

  @Override
  public boolean directed() {
    return step.edge().directed();
  }

  /** It includes the predicates. */
  @Override
  public Guard guard() {
    Guard own = Guard.filtering(Expressions.and(predicates));
    return Guard.of(
        Stream.concat(Stream.of(new Guard.Pair(own, own)), guards.stream()).toList(), backwards);
  }

  public String describe(Labels toLabels) {
    return step.describe(from, "*" + bounds, to, toLabels) + ", " + details();
  }
}
