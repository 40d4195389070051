package io.cypherflow.physical;

import io.cypherflow.plan.LogicalOperator;
import java.io.Serializable;

/** What a join makes of two rows with one key, whether it shuffles them or looks one up. */
public sealed interface Pairing extends Serializable {
  <R> R accept(Visitor<R> visitor);

  /** Has a method for each pairing. */
  interface Visitor<R> {
    R visit(Merge pairing);

    R visit(Step pairing);

    R visit(Answer pairing);
  }

  /** Checks the predicate, and only then builds a row of both. */
  record Merge(LogicalOperator.Join join, Layout left, Layout right, Layout output)
      implements Pairing {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Extends a walk, or a visit, by a step. */
  record Step(Expansion expansion) implements Pairing {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Addresses an element to the sender of a request. */
  record Answer(boolean requestIsLeft) implements Pairing {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }
}
