package io.cypherflow.assembly;

import io.cypherflow.physical.Key;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Physical;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import java.util.List;

/** A part of a physical plan, and where its rows keep their columns. */
record Rows(Physical node, Layout layout) {
  Key by(List<? extends Column> identical, List<? extends Expr> equivalent) {
    return new Key.Columns(layout, identical, equivalent);
  }
}
