package io.cypherflow.physical;

import io.cypherflow.plan.PlanText;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Variable;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** What rows are partitioned, sorted or looked up by. */
public sealed interface Key extends Serializable {
  /** Equal when the columns are identical and the values equivalent. */
  record Columns(Layout layout, List<? extends Column> identical, List<? extends Expr> equivalent)
      implements Key {
    @Override
    public String toString() {
      return Stream.concat(identical.stream(), equivalent.stream()).toList().toString();
    }
  }

  /** The order key that a column holds. */
  record Order(Layout layout, Variable column) implements Key {
    @Override
    public String toString() {
      return column.toString();
    }
  }

  /** A hash of a column's value. Unlike a row's number, it is the same when a task is run again. */
  record Digest(Layout layout, Column column) implements Key {
    @Override
    public String toString() {
      return "a digest of " + column;
    }
  }

  /** A part of a row that has a form of its own. */
  enum Part implements Key {
    WALK_END,
    WALK_END_AND_ANCHOR,
    WHETHER_ACTIVE,
    ELEMENT_ASKED_FOR,
    ASKING_DIGEST,
    NOTHING;

    @Override
    public String toString() {
      return PlanText.words(this);
    }
  }
}
