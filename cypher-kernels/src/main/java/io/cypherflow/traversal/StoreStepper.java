package io.cypherflow.traversal;

import io.cypherflow.path.Stepper;
import io.cypherflow.plan.Hop;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.stored.Runs;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Goes through the steps of a variable-length edge in a store's lists. */
final class StoreStepper extends Stepper {
  private final Runs runs;
  private final boolean directed;
  private final int[] numbers;

  /** Those of the frame that stand for a step's start, edge and end. */
  private final int[] slots;

  private final @Nullable BooleanSupplier filter;
  private int from;
  private int at;
  private int end;

  private StoreStepper(
      Runs runs, boolean directed, int[] numbers, int[] slots, @Nullable BooleanSupplier filter) {
    super(1);
    this.runs = runs;
    this.directed = directed;
    this.numbers = numbers;
    this.slots = slots;
    this.filter = filter;
  }

  static StoreStepper of(Hop hop, Expr filter, Frame frame) {
    return new StoreStepper(
        frame.store.runs(hop),
        hop.edge().directed(),
        frame.numbers,
        hop.variables().stream().mapToInt(frame::slot).toArray(),
        filter.equals(Expressions.TRUE) ? null : frame.test(filter));
  }

  @Override
  public Stepper copy() {
    return new StoreStepper(runs.copy(), directed, numbers, slots, filter);
  }

  @Override
  public void open(int vertex) {
    from = vertex;
    runs.open(vertex);
    at = 0;
    end = 0;
  }

  @Override
  public boolean next() {
    while (true) {
      if (at == end) {
        if (!runs.next()) {
          return false;
        }
        at = runs.start;
        end = runs.end;
      }
      to = runs.neighbours().get(at);
      Frame.setEdge(hops, 0, runs, at++, from, to);
      hops[EDGE] = to;
      if ((directed || runs.outgoing || to != from) && passes()) {
        return true;
      }
    }
  }

  private boolean passes() {
    if (filter == null) {
      return true;
    }
    bind();
    return filter.getAsBoolean();
  }

  @Override
  public void bind() {
    numbers[slots[0]] = from;
    System.arraycopy(hops, 0, numbers, slots[1], EDGE);
    numbers[slots[2]] = to;
  }

  @Override
  public long degree(int vertex) {
    return runs.degree(vertex);
  }

  /** False if no vertex of a table has a step. */
  boolean mayLeave(int table) {
    return runs.leave(table);
  }
}
