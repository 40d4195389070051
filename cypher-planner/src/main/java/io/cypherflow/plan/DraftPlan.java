package io.cypherflow.plan;

import io.cypherflow.query.Column;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * A logical plan before it is known which columns are read. {@code PushDownColumns} turns it into a
 * {@link Plan}.
 *
 * @param variables all that are bound in its rows
 * @param rows the estimated number of rows
 */
public record DraftPlan(
    LogicalOperator operator, List<DraftPlan> inputs, List<Column> variables, double rows) {
  public static final DraftPlan UNIT =
      new DraftPlan(new LogicalOperator.Unit(), List.of(), List.of(), 1);

  public DraftPlan input() {
    return inputs.get(0);
  }

  public DraftPlan secondInput() {
    return inputs.get(1);
  }

  /** Puts an operator on top, which binds some more variables. */
  public DraftPlan then(LogicalOperator next, Collection<? extends Column> bound, double estimate) {
    return new DraftPlan(next, List.of(this), variablesAnd(bound), estimate);
  }

  /** Like {@link #then}, for an operator with a second input. */
  public DraftPlan with(
      LogicalOperator next, DraftPlan second, Collection<? extends Column> bound, double estimate) {
    return new DraftPlan(next, List.of(this, second), variablesAnd(bound), estimate);
  }

  public DraftPlan withInputs(List<DraftPlan> others) {
    return new DraftPlan(operator, others, variables, rows);
  }

  /** The rows that all its operators handle together. */
  public double cost() {
    return rows + inputs.stream().mapToDouble(DraftPlan::cost).sum();
  }

  private List<Column> variablesAnd(Collection<? extends Column> bound) {
    return Stream.<Column>concat(variables.stream(), bound.stream()).distinct().toList();
  }
}
