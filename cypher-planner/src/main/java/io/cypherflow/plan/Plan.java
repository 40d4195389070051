package io.cypherflow.plan;

import io.cypherflow.query.Column;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A logical plan: an operator over its inputs.
 *
 * @param columns exactly what each row holds
 * @param rows the estimated number of rows
 */
public record Plan(LogicalOperator operator, List<Plan> inputs, List<Column> columns, double rows) {

  public Plan input() {
    return inputs.get(0);
  }

  public Plan secondInput() {
    return inputs.get(1);
  }

  /** Puts an operator on top, which keeps this plan's columns and adds some. */
  public Plan then(LogicalOperator next, Collection<? extends Column> added, double estimate) {
    return new Plan(next, List.of(this), columnsAnd(added), estimate);
  }

  /** Like {@link #then}, for an operator with a second input. */
  public Plan with(
      LogicalOperator next, Plan second, Collection<? extends Column> added, double estimate) {
    return new Plan(next, List.of(this, second), columnsAnd(added), estimate);
  }

  public Plan withOperator(LogicalOperator other) {
    return new Plan(other, inputs, columns, rows);
  }

  public Plan withInputs(List<Plan> others) {
    return new Plan(operator, others, columns, rows);
  }

  public Plan withInput(int index, Plan other) {
    List<Plan> others = new ArrayList<>(inputs);
    others.set(index, other);
    return withInputs(List.copyOf(others));
  }

  /** This plan and all that runs below it. */
  public Stream<Plan> nodes() {
    Stream.Builder<Plan> all = Stream.builder();
    for (Deque<Plan> open = new ArrayDeque<>(List.of(this)); !open.isEmpty(); ) {
      all.add(open.element());
      open.addAll(open.remove().inputsThatRun());
    }
    return all.build();
  }

  public List<Plan> inputsThatRun() {
    return operator instanceof LogicalOperator.Reuse ? List.of() : inputs;
  }

  private List<Column> columnsAnd(Collection<? extends Column> added) {
    Set<Column> all = new LinkedHashSet<>(columns);
    all.addAll(added);
    return List.copyOf(all);
  }
}
