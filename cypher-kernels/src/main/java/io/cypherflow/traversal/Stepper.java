package io.cypherflow.traversal;

import io.cypherflow.plan.Hop;
import io.cypherflow.plan.Stretch;
import io.cypherflow.query.Expressions;
import io.cypherflow.stored.Runs;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Goes through the steps of a stretch from one vertex, one at a time. */
final class Stepper {
  /** The step's edge, as a {@link Frame} has it. */
  final int[] edge = new int[Frame.EDGE_WIDTH];

  int to;

  private final Runs runs;
  private final boolean directed;
  private final @Nullable Predicate<Stepper> test;
  private int from;
  private int at;
  private int end;

  private Stepper(Runs runs, boolean directed, @Nullable Predicate<Stepper> test) {
    this.runs = runs;
    this.directed = directed;
    this.test = test;
  }

  static Stepper of(Stretch stretch, Frame frame) {
    Hop hop = stretch.step();
    Predicate<Stepper> test = null;
    if (!stretch.predicates().isEmpty()) {
      BooleanSupplier holds = frame.test(Expressions.and(stretch.predicates()));
      int[] slots = hop.variables().stream().mapToInt(frame::slot).toArray();
      test =
          step -> {
            frame.numbers[slots[0]] = step.from;
            System.arraycopy(step.edge, 0, frame.numbers, slots[1], Frame.EDGE_WIDTH);
            frame.numbers[slots[2]] = step.to;
            return holds.getAsBoolean();
          };
    }
    return new Stepper(frame.store.runs(hop), hop.edge().directed(), test);
  }

  Stepper copy() {
    return new Stepper(runs.copy(), directed, test);
  }

  void open(int vertex) {
    from = vertex;
    runs.open(vertex);
    at = 0;
    end = 0;
  }

  boolean next() {
    while (true) {
      if (at == end) {
        if (!runs.next()) {
          return false;
        }
        at = runs.start;
        end = runs.end;
      }
      to = runs.neighbours().get(at);
      Frame.setEdge(edge, 0, runs, at++, from, to);
      if ((directed || runs.outgoing || to != from) && (test == null || test.test(this))) {
        return true;
      }
    }
  }

  /** At least as many as a vertex has steps. */
  long degree(int vertex) {
    return runs.degree(vertex);
  }

  /** False if no vertex of a table has a step. */
  boolean mayLeave(int table) {
    return runs.leave(table);
  }
}
