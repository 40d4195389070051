package io.cypherflow.rewrite;

import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Collapse;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Intersect;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.Reuse;
import io.cypherflow.plan.LogicalOperator.RuntimeFilter;
import io.cypherflow.plan.LogicalOperator.Scan;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.LogicalOperator.Share;
import io.cypherflow.plan.LogicalOperator.Unwind;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Variable;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/**
 * Filters the scans on one side of a join by the keys of its other side, where that is selective.
 * Rows without a partner are then dropped before they are decoded, joined or shuffled.
 *
 * <pre>Join(p) <- [few, ... <- Scan(p)]
 * becomes   Join(p) <- [Share <- few, ... <- RuntimeFilter(p) <- [Scan(p), Reuse]]</pre>
 */
public record PassKeysToScans(JoinStrategies strategies, IntSupplier ids) implements Rewrite {
  /** More keys would fill the filter. */
  private static final double MAX_KEYS = 4e6;

  /** The largest share of a scan's rows that may be expected to pass. */
  private static final double MAX_SHARE = 0.25;

  @Override
  public Plan applyBottomUp(Plan plan) {
    return applyBottomUp(plan, false);
  }

  /**
   * A filter needs all keys before the join gives its first row. So where a limit could stop the
   * work that makes those keys, there is none.
   */
  private Plan applyBottomUp(Plan plan, boolean mayStop) {
    LogicalOperator operator = plan.operator();
    boolean limits =
        operator instanceof LogicalOperator.Top top
            ? top.order() == null
            : mayStop && !(operator instanceof Aggregate);
    Plan rebuilt =
        plan.withInputs(plan.inputs().stream().map(it -> applyBottomUp(it, limits)).toList());
    Plan filtered = apply(rebuilt);
    return mayStop
            && filtered.inputs().stream()
                .anyMatch(it -> it.operator() instanceof Share && multiplies(it))
        ? rebuilt
        : filtered;
  }

  private static boolean multiplies(Plan plan) {
    return plan.nodes()
        .anyMatch(
            it ->
                it.inputs().size() > 1
                    || it.operator() instanceof Unwind
                    || it.operator() instanceof LogicalOperator.Traverse);
  }

  @Override
  public Plan apply(Plan plan) {
    if (!(plan.operator() instanceof Join join) || join.correlated()) {
      return plan;
    }
    int from =
        join.kind() == JoinKind.INNER && plan.secondInput().rows() < plan.input().rows() ? 1 : 0;
    Plan source = plan.inputs().get(from);
    Plan target = plan.inputs().get(1 - from);
    double share =
        (join.kind() == JoinKind.INNER ? plan : source).rows() / Math.max(1e-3, target.rows());
    // A lookup that is chained to the scan is a better filter.
    boolean filtered =
        strategies.of(plan)
                == (from == 0
                    ? JoinStrategies.Strategy.BROADCAST_LEFT
                    : JoinStrategies.Strategy.BROADCAST_RIGHT)
            && target.operator() instanceof Scan;
    Variable key =
        join.keys().stream().filter(it -> it.type().isElement()).findFirst().orElse(null);
    if (key == null || filtered || share > MAX_SHARE || source.rows() > MAX_KEYS) {
      return plan;
    }
    int id = ids.getAsInt();
    Plan keys = new Plan(new Reuse(id, Map.of()), List.of(), source.columns(), source.rows());
    Plan narrowed = runtimeFilter(target, key, keys, share);
    return narrowed.equals(target)
        ? plan
        : plan.withInput(from, source.then(new Share(id), List.of(), source.rows()))
            .withInput(1 - from, narrowed);
  }

  private static Plan runtimeFilter(Plan plan, Variable key, Plan keys, double share) {
    if (!plan.columns().contains(key)) {
      return plan;
    } else if (plan.operator() instanceof Scan) {
      return keys.rows() > MAX_SHARE * plan.rows()
          ? plan
          : plan.with(new RuntimeFilter(key), keys, List.of(), plan.rows() * share);
    }
    Plan result = plan;
    for (int i = 0; i < filterableInputs(plan.operator(), key); i++) {
      result = result.withInput(i, runtimeFilter(plan.inputs().get(i), key, keys, share));
    }
    return result;
  }

  /** How many of the first inputs can lose a key's rows, with no effect on those of other keys. */
  private static int filterableInputs(LogicalOperator operator, Variable key) {
    if (operator instanceof Join join) {
      return join.kind() == JoinKind.INNER && !join.correlated() ? 2 : 1;
    } else if (operator instanceof Intersect) {
      return 3;
    } else if (operator instanceof Aggregate aggregate) {
      return aggregate.partition().contains(key) || aggregate.keys().contains(key) ? 1 : 0;
    }
    return operator instanceof Select
            || operator instanceof Project
            || operator instanceof Unwind
            || operator instanceof Expand
            || operator instanceof Collapse
            || operator instanceof RuntimeFilter
            || operator instanceof Share
        ? 1
        : 0;
  }
}
