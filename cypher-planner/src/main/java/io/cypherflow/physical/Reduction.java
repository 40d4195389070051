package io.cypherflow.physical;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What is made of all rows with one key. */
public sealed interface Reduction extends Serializable {
  <R> R accept(Visitor<R> visitor);

  /** Has a method for each reduction. */
  interface Visitor<R> {

    R visit(Range reduction);

    R visit(KeepFirstVisits reduction);

    R visit(EndsFound reduction);
  }

  /**
   * Keeps the rows from one position up to another.
   *
   * @param ties if there is one, the rows that have the last one's key are kept too
   */
  record Range(long skip, long end, @Nullable Key ties) implements Reduction {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** Drops the arrivals at a vertex that tell a search nothing new. */
  record KeepFirstVisits(Expansion search) implements Reduction {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** One row for each start and end that a search has connected. */
  record EndsFound(Expansion search) implements Reduction {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }
}
