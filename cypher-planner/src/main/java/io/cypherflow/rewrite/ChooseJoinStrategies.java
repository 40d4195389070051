package io.cypherflow.rewrite;

import io.cypherflow.plan.Operator;
import io.cypherflow.plan.Operator.Aggregate;
import io.cypherflow.plan.Operator.Argument;
import io.cypherflow.plan.Operator.Expand;
import io.cypherflow.plan.Operator.Join;
import io.cypherflow.plan.Operator.JoinKind;
import io.cypherflow.plan.Operator.JoinStrategy;
import io.cypherflow.plan.Operator.Project;
import io.cypherflow.plan.Operator.Scan;
import io.cypherflow.plan.Operator.Select;
import io.cypherflow.plan.Plan;

/**
 * Picks how each join runs. A hash table fails on millions of rows with one key, so it is built
 * only from an input whose keys are unique or that the statistics say is small. Else both are
 * sorted.
 *
 * @param measured whether the plan's row counts are sizes and not only ranks
 */
public record ChooseJoinStrategies(boolean measured) implements Rewrite {
  private static final double SMALL = 500_000;

  /** Each row that a fetch serves may hold many elements. */
  private static final double FEW = 10_000;

  /** How many times larger the other input must be for a broadcast to beat shuffling it. */
  private static final double BROADCAST_RATIO = 4;

  @Override
  public Plan apply(Plan plan) {
    if (plan.operator() instanceof Join join) {
      return plan.withOperator(join.using(choose(join, plan.input(), plan.secondInput())));
    } else if (plan.operator() instanceof Operator.Fetch fetch
        && isSmall(plan)
        && plan.rows() < FEW) {
      return plan.withOperator(fetch.using(JoinStrategy.BROADCAST_LEFT));
    } else if (plan.operator() instanceof Expand expand
        && isSmall(plan)
        && plan.rows() < plan.secondInput().rows()) {
      // Never the steps: inside an iteration, a cached hash table that has spilled hangs the job.
      return plan.withOperator(expand.using(expand.goal(), JoinStrategy.HASH_LEFT));
    }
    return plan;
  }

  private JoinStrategy choose(Join join, Plan left, Plan right) {
    if (join.keys().isEmpty() && join.leftValues().isEmpty()) {
      return JoinStrategy.SORT_MERGE;
    }
    boolean keepsLeft = join.kind() == JoinKind.LEFT_OUTER || join.kind() == JoinKind.ANTI;
    if (isSmall(right) && right.rows() * BROADCAST_RATIO <= left.rows()) {
      return JoinStrategy.BROADCAST_RIGHT;
    } else if (isSmall(left) && left.rows() * BROADCAST_RATIO <= right.rows() && !keepsLeft) {
      return JoinStrategy.BROADCAST_LEFT;
    }
    boolean hashLeft = isSmall(left) || hasUniqueKeys(left, join);
    boolean hashRight = isSmall(right) || hasUniqueKeys(right, join);
    if (hashLeft && (!hashRight || left.rows() < right.rows())) {
      return JoinStrategy.HASH_LEFT;
    }
    return hashRight ? JoinStrategy.HASH_RIGHT : JoinStrategy.SORT_MERGE;
  }

  private boolean isSmall(Plan plan) {
    return plan.rows() <= SMALL && (measured || isLimited(plan));
  }

  /** Whether the query itself bounds the rows, so that no statistics are needed to know. */
  private static boolean isLimited(Plan plan) {
    Operator operator = plan.operator();
    if (operator instanceof Operator.Top top) {
      return top.partition().isEmpty() && top.limit() <= SMALL;
    }
    return (operator instanceof Select
            || operator instanceof Project
            || operator instanceof Operator.Fetch)
        && isLimited(plan.input());
  }

  private static boolean hasUniqueKeys(Plan plan, Join join) {
    Operator operator = plan.operator();
    if (operator instanceof Scan scan) {
      return join.keys().contains(scan.element());
    } else if (operator instanceof Argument argument) {
      return join.keys().containsAll(argument.keys());
    } else if (operator instanceof Aggregate aggregate) {
      return join.keys().containsAll(aggregate.partition())
          && join.keys().containsAll(aggregate.keys());
    }
    return (operator instanceof Select || operator instanceof Project)
        && hasUniqueKeys(plan.input(), join);
  }
}
