package io.cypherflow.lowering;

import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.PerTask;
import io.cypherflow.plan.Operator.Join;
import io.cypherflow.plan.Operator.JoinKind;
import io.cypherflow.plan.Operator.JoinStrategy;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Exprs;
import java.util.List;
import org.apache.flink.api.java.DataSet;

/** Joins and cross products. A pair's predicate is checked before its row is built. */
final class Joins {
  private Joins() {}

  static DataSet<byte[]> join(Rows left, Rows right, Join join, Layout output, String name) {
    return Flows.join(
        left.by(join.keys(), join.leftValues()),
        right.by(join.keys(), join.rightValues()),
        join.kind() == JoinKind.LEFT_OUTER || join.kind() == JoinKind.ANTI,
        join.strategy(),
        name,
        merge(left.layout(), right.layout(), join.kind(), join.predicate(), output));
  }

  /** A broadcast join in which every row has the same, empty key. */
  static DataSet<byte[]> cross(Rows large, Rows small, Expr predicate, Layout output, String name) {
    Join join =
        new Join(
            JoinKind.INNER,
            List.of(),
            List.of(),
            List.of(),
            predicate,
            false,
            JoinStrategy.BROADCAST_RIGHT);
    return join(large, small, join, output, name);
  }

  private static PerTask<Flows.PairHandler> merge(
      Layout leftLayout, Layout rightLayout, JoinKind kind, Expr predicate, Layout output) {
    return () -> {
      Inputs inputs = new Inputs();
      CurrentRow currentLeft = inputs.addRow(leftLayout);
      CurrentRow currentRight = inputs.addRow(rightLayout);
      Evaluator test = inputs.compile(predicate);
      boolean always = predicate.equals(Exprs.TRUE);
      RowWriter writer = inputs.writer(output);
      byte[] nulls = nullRow(rightLayout);
      return (left, right, out) -> {
        currentLeft.set(left);
        currentRight.set(right == null ? nulls : right);
        if (kind == JoinKind.ANTI ? right == null : always || test.holds()) {
          out.collect(writer.write());
        }
      };
    };
  }

  private static byte[] nullRow(Layout layout) {
    Inputs nothing = new Inputs();
    layout.ids().forEach(nothing::addCell);
    layout.values().forEach(nothing::addCell);
    return nothing.writer(layout).write();
  }
}
