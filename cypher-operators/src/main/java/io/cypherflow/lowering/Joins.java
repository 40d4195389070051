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
import io.cypherflow.query.Expr;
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

  static DataSet<byte[]> cross(Rows large, Rows small, Expr predicate, Layout output, String name) {
    return Flows.cross(
        large.data(),
        small.data(),
        name,
        merge(large.layout(), small.layout(), JoinKind.INNER, predicate, output));
  }

  private static PerTask<Flows.PairHandler> merge(
      Layout leftLayout, Layout rightLayout, JoinKind kind, Expr predicate, Layout output) {
    return () -> {
      Inputs inputs = new Inputs();
      CurrentRow currentLeft = inputs.addRow(leftLayout);
      CurrentRow currentRight = inputs.addRow(rightLayout);
      Evaluator test = inputs.compile(predicate);
      RowWriter writer = inputs.writer(output);
      byte[] nulls = nullRow(rightLayout);
      return (left, right, out) -> {
        currentLeft.set(left);
        currentRight.set(right == null ? nulls : right);
        if (kind == JoinKind.ANTI ? right == null : test.holds()) {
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
