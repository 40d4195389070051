package io.cypherflow.plan;

import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Argument;
import io.cypherflow.plan.LogicalOperator.Collapse;
import io.cypherflow.plan.LogicalOperator.Fetch;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.Replicate;
import io.cypherflow.plan.LogicalOperator.Reuse;
import io.cypherflow.plan.LogicalOperator.RuntimeFilter;
import io.cypherflow.plan.LogicalOperator.Salt;
import io.cypherflow.plan.LogicalOperator.Scan;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.LogicalOperator.Share;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.LogicalOperator.Unit;
import io.cypherflow.query.Column;
import java.util.function.ToDoubleFunction;

/**
 * Says how a join runs best. A small input is broadcast. Of two large ones, one is hashed only if
 * its keys are unique, because Flink's hash table fails on millions of rows with one key. Else both
 * are sorted. So every choice survives a wrong estimate.
 *
 * <p>Rewrites ask what a join would do, and the physical plan records what it does. What the late
 * rewrites put between a join and its inputs does not change the answer.
 *
 * @param mayBroadcast false to shuffle every input
 * @param measured whether the plan's row counts are sizes and not only ranks
 * @param smallGraph whether any one scan is known to be small enough to broadcast
 * @param widths gives the bytes that a column takes in a row
 */
public record JoinStrategies(
    boolean mayBroadcast,
    boolean measured,
    boolean smallGraph,
    int parallelism,
    ToDoubleFunction<Column> widths) {
  /** An input of this size is cheap to broadcast to any cluster. */
  public static final double TINY = 10_000;

  /** In bytes. */
  private static final double MAX_BROADCAST = 600e6;

  /**
   * What a table needs for a row besides its columns, and what a row of {@link #TINY} inputs may
   * take.
   */
  private static final double ROW_OVERHEAD = 24;

  private static final double USUAL_ROW = 200;

  /**
   * How many times cheaper it is to broadcast a row to one task, in a block, than to shuffle it.
   */
  private static final double SHUFFLE_COST = 8;

  /** The side that is named is the build side. */
  public enum Strategy {
    BROADCAST_LEFT,
    BROADCAST_RIGHT,
    HASH_LEFT,
    HASH_RIGHT,
    /** Slowest, but it spills safely whatever the keys are. */
    SORT_MERGE;

    public boolean broadcasts() {
      return this == BROADCAST_LEFT || this == BROADCAST_RIGHT;
    }
  }

  /** Takes a plan whose operator is a {@link Join}. */
  public Strategy of(Plan plan) {
    Join join = (Join) plan.operator();
    Plan left = core(plan.input());
    Plan right = core(plan.secondInput());
    boolean broadcastRight = favoursBroadcast(right, left.rows());
    if (!join.kind().keepsUnmatched()
        && favoursBroadcast(left, right.rows())
        && (!broadcastRight || left.rows() < right.rows())) {
      return Strategy.BROADCAST_LEFT;
    } else if (broadcastRight) {
      return Strategy.BROADCAST_RIGHT;
    }
    boolean hashRight = hasUniqueKeys(right, join);
    if ((hasUniqueKeys(left, join) || isLimited(left))
        && (!hashRight || left.rows() < right.rows())) {
      return Strategy.HASH_LEFT;
    }
    return hashRight ? Strategy.HASH_RIGHT : Strategy.SORT_MERGE;
  }

  /** Whether to broadcast the table, rather than to shuffle it and the other rows. */
  public boolean favoursBroadcast(Plan table, double otherRows) {
    if (!mayBroadcast || isLimited(table) || !measured) {
      return mayBroadcast && (isLimited(table) || (smallGraph && isAtMostAScan(table)));
    }
    double rows = core(table).rows();
    double bytes = rows * (ROW_OVERHEAD + core(table).columns().stream().mapToDouble(widths).sum());
    return (rows <= TINY && bytes <= TINY * USUAL_ROW)
        || (bytes <= MAX_BROADCAST && rows * parallelism <= SHUFFLE_COST * (rows + otherRows));
  }

  /** The plan without what only shares, filters or salts its rows. */
  private static Plan core(Plan plan) {
    LogicalOperator operator = plan.operator();
    boolean wraps =
        operator instanceof Share
            || operator instanceof Reuse
            || operator instanceof RuntimeFilter
            || operator instanceof Salt
            || operator instanceof Replicate;
    return wraps && !plan.inputs().isEmpty() ? core(plan.input()) : plan;
  }

  /** Whether the query itself keeps the rows few, so that no statistics are needed to know. */
  private static boolean isLimited(Plan wrapped) {
    Plan plan = core(wrapped);
    LogicalOperator operator = plan.operator();
    if (operator instanceof Top top && top.partition().isEmpty() && top.limit() <= TINY) {
      return true;
    } else if (operator instanceof LogicalOperator.PerKeyLimit perKeyLimit
        && perKeyLimit.keys().isEmpty()) {
      return true;
    } else if (operator instanceof Aggregate aggregate
        && aggregate.partition().isEmpty()
        && aggregate.keys().isEmpty()) {
      return true;
    }
    if (operator instanceof LogicalOperator.Given given) {
      return given.counted() && plan.rows() <= TINY;
    }
    return operator instanceof Unit || (addsNoRows(operator) && isLimited(plan.input()));
  }

  private static boolean isAtMostAScan(Plan wrapped) {
    Plan plan = core(wrapped);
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

  public static boolean addsNoRows(LogicalOperator operator) {
    return (operator instanceof LogicalOperator.Traverse traverse
            && traverse.patterns().stream()
                .allMatch(it -> it.kind() == JoinKind.LEFT_OUTER && it.variables().size() == 1))
        || operator instanceof Select
        || operator instanceof Project
        || operator instanceof Fetch
        || operator instanceof LogicalOperator.PerKeyLimit
        || operator instanceof Top
        || operator instanceof Collapse
        || operator instanceof Aggregate;
  }

  /** Whether no key of the join can have many of the plan's rows. */
  private static boolean hasUniqueKeys(Plan wrapped, Join join) {
    Plan plan = core(wrapped);
    LogicalOperator operator = plan.operator();
    if (operator instanceof Scan scan) {
      return join.keys().contains(scan.element());
    } else if (operator instanceof LogicalOperator.Traverse traverse && plan.inputs().isEmpty()) {
      return traverse.patterns().stream()
          .allMatch(it -> it.isTest() || join.keys().containsAll(it.variables()));
    } else if (operator instanceof Argument argument) {
      return join.keys().containsAll(argument.keys());
    } else if (operator instanceof Aggregate aggregate) {
      return join.keys().containsAll(aggregate.partition())
          && join.keys().containsAll(aggregate.keys());
    }
    return addsNoRows(operator) && hasUniqueKeys(plan.input(), join);
  }
}
