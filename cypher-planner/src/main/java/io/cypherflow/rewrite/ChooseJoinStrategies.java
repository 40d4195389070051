package io.cypherflow.rewrite;

import io.cypherflow.plan.Operator;
import io.cypherflow.plan.Operator.Aggregate;
import io.cypherflow.plan.Operator.Argument;
import io.cypherflow.plan.Operator.Expand;
import io.cypherflow.plan.Operator.Fetch;
import io.cypherflow.plan.Operator.Goal;
import io.cypherflow.plan.Operator.Join;
import io.cypherflow.plan.Operator.JoinKind;
import io.cypherflow.plan.Operator.JoinStrategy;
import io.cypherflow.plan.Operator.Project;
import io.cypherflow.plan.Operator.Scan;
import io.cypherflow.plan.Operator.Select;
import io.cypherflow.plan.Operator.Top;
import io.cypherflow.plan.Operator.Unit;
import io.cypherflow.plan.Plan;

/**
 * Picks how each join runs. A small input is broadcast. Of two large ones, one is hashed only if
 * its keys are unique, because Flink's hash table fails on millions of rows with one key. Else both
 * are sorted. So every choice survives a wrong estimate.
 *
 * @param measured whether the plan's row counts are sizes and not only ranks
 * @param smallGraph whether any one scan is known to be small enough to broadcast
 */
public record ChooseJoinStrategies(boolean measured, boolean smallGraph, int parallelism)
    implements Rewrite {
  /** About 500 MB of table. */
  private static final double MAX_BROADCAST = 8e6;

  /**
   * How many times cheaper it is to broadcast a row to one task, in a block, than to shuffle it.
   */
  private static final double SHUFFLE_COST = 8;

  /** An input of this size is cheap to broadcast to any cluster. */
  private static final double TINY = 10_000;

  @Override
  public Plan apply(Plan plan) {
    if (plan.operator() instanceof Join join) {
      return plan.withOperator(join.using(choose(join, plan.input(), plan.secondInput())));
    } else if (plan.operator() instanceof Fetch fetch
        && shouldBroadcast(plan.input(), plan.secondInput())) {
      return plan.withOperator(fetch.using(JoinStrategy.BROADCAST_LEFT));
    } else if (plan.operator() instanceof Expand expand
        && expand.goal() == Goal.EVERY_PATH
        && shouldBroadcast(plan.secondInput(), plan)) {
      return plan.withOperator(expand.using(expand.goal(), JoinStrategy.BROADCAST_RIGHT));
    }
    return plan;
  }

  private JoinStrategy choose(Join join, Plan left, Plan right) {
    boolean keepsLeft = join.kind() == JoinKind.LEFT_OUTER || join.kind() == JoinKind.ANTI;
    boolean broadcastRight = shouldBroadcast(right, left);
    if (!keepsLeft
        && shouldBroadcast(left, right)
        && (!broadcastRight || left.rows() < right.rows())) {
      return JoinStrategy.BROADCAST_LEFT;
    } else if (broadcastRight) {
      return JoinStrategy.BROADCAST_RIGHT;
    }
    boolean hashRight = hasUniqueKeys(right, join);
    if ((hasUniqueKeys(left, join) || isLimited(left))
        && (!hashRight || left.rows() < right.rows())) {
      return JoinStrategy.HASH_LEFT;
    }
    return hashRight ? JoinStrategy.HASH_RIGHT : JoinStrategy.SORT_MERGE;
  }

  private boolean shouldBroadcast(Plan table, Plan other) {
    if (isLimited(table) || !measured) {
      return isLimited(table) || (smallGraph && isAtMostAScan(table));
    }
    return table.rows() <= TINY
        || (table.rows() <= MAX_BROADCAST
            && table.rows() * parallelism <= SHUFFLE_COST * (table.rows() + other.rows()));
  }

  /** Whether the query itself keeps the rows few, so that no statistics are needed to know. */
  private static boolean isLimited(Plan plan) {
    Operator operator = plan.operator();
    if (operator instanceof Top top && top.partition().isEmpty() && top.limit() <= TINY) {
      return true;
    } else if (operator instanceof Aggregate aggregate
        && aggregate.partition().isEmpty()
        && aggregate.keys().isEmpty()) {
      return true;
    }
    return operator instanceof Unit || (addsNoRows(operator) && isLimited(plan.input()));
  }

  private static boolean isAtMostAScan(Plan plan) {
    if (plan.operator() instanceof Join join) {
      return (isAtMostAScan(plan.input()) && hasUniqueKeys(plan.secondInput(), join))
          || (join.kind() == JoinKind.INNER
              && isAtMostAScan(plan.secondInput())
              && hasUniqueKeys(plan.input(), join));
    } else if (plan.operator() instanceof Argument argument) {
      return argument.keys().size() == 1 && argument.keys().get(0).type().isElement();
    }
    return plan.operator() instanceof Scan
        || (addsNoRows(plan.operator()) && isAtMostAScan(plan.input()));
  }

  private static boolean addsNoRows(Operator operator) {
    return operator instanceof Select
        || operator instanceof Project
        || operator instanceof Fetch
        || operator instanceof Top
        || operator instanceof Aggregate;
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
    return addsNoRows(operator) && hasUniqueKeys(plan.input(), join);
  }
}
