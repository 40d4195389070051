package io.cypherflow.physical;

import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Variable;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What all phases of one expansion share. A walk's anchor is the vertex that it must end at, if the
 * input has one, and otherwise its start.
 *
 * @param anchor a column of the steps that must equal the walk's anchor, if there is one
 * @param budget the most paths that one task may walk, in one round if there are rounds
 */
public record Expansion(
    LogicalOperator.Expand expand,
    Layout input,
    Layout steps,
    @Nullable Variable anchor,
    Layout output,
    long budget)
    implements Serializable {
  public boolean isClosed() {
    return input.has(expand.to());
  }

  /** What a walk must share with its next step. */
  public Key walkKey() {
    return anchor == null ? Key.Part.WALK_END : Key.Part.WALK_END_AND_ANCHOR;
  }

  public Key stepKey() {
    Variable first = expand.chain().get(0);
    return new Key.Columns(
        steps, anchor == null ? List.of(first) : List.of(first, anchor), List.of());
  }
}
