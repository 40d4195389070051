package io.cypherflow.lowering;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;
import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.Morphism;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.flow.Feed;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.LookupTable;
import io.cypherflow.flow.Lookups;
import io.cypherflow.flow.Loop;
import io.cypherflow.flow.RowHandler;
import io.cypherflow.flow.RowKey;
import io.cypherflow.plan.Operator;
import io.cypherflow.plan.Operator.Expand;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Cancellation;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/**
 * Lists every path, by joining the frontier with the steps once for each repetition. A walk's
 * anchor is the vertex that it must end at, if the input has one.
 *
 * @param stepAnchor a column of the steps that must equal the walk's anchor, if there is one
 * @param budget the most paths that one task may walk, in one round if there are rounds
 */
record PathEnumeration(
    Expand expand, Layout input, Layout steps, @Nullable Variable stepAnchor, long budget)
    implements Serializable {
  /** Up to here plain joins beat an iteration, which copies all results through every round. */
  private static final int MAX_UNROLLED = 2;

  DataSet<byte[]> lower(
      DataSet<byte[]> rows, DataSet<byte[]> stepRows, Layout output, String name) {
    int start = input.entry(expand.from());
    int anchor = isClosed() ? input.entry(expand.to()) : start;
    DataSet<byte[]> walks =
        Flows.flatMap(
            rows,
            "Start walks",
            () -> (row, out) -> out.collect(Walks.start(row, start, anchor, row)));
    int max = expand.bounds().max();
    if (expand.strategy() == Operator.JoinStrategy.BROADCAST_RIGHT) {
      return finish(
          Lookups.with(walks, new Lookups.Table(keyed(stepRows)), name, this::depthFirst), output);
    } else if (max > MAX_UNROLLED) {
      DataSet<byte[]> all =
          Loop.run(
              walks,
              stepRows,
              max,
              name,
              last -> step(Loop.active(last), stepRows).union(keepResults(last)));
      return finish(all, output);
    }
    DataSet<byte[]> results = null;
    for (int length = 0; length <= max; length++) {
      walks = length == 0 ? walks : step(walks, stepRows);
      if (length >= Math.min(expand.bounds().min(), max)) {
        results = results == null ? finish(walks, output) : results.union(finish(walks, output));
      }
    }
    return requireNonNull(results);
  }

  private boolean isClosed() {
    return input.has(expand.to());
  }

  private List<Variable> stepKeys() {
    Variable first = expand.chain().get(0);
    return stepAnchor == null ? List.of(first) : List.of(first, stepAnchor);
  }

  private Flows.Keyed keyed(DataSet<byte[]> stepRows) {
    return new Rows(stepRows, steps).by(stepKeys(), List.of());
  }

  private RowKey walkKey() {
    return RowKey.range(Walks.END, stepKeys().size() * ID_ENTRY);
  }

  private DataSet<byte[]> step(DataSet<byte[]> walks, DataSet<byte[]> stepRows) {
    return Flows.join(
        new Flows.Keyed(walks, walkKey()),
        keyed(stepRows),
        false,
        expand.strategy(),
        "Step",
        this::stepper);
  }

  /** Where every task has all steps, a walk need not wait for the others between two of them. */
  private RowHandler depthFirst(LookupTable table) {
    UnaryOperator<byte[]> key = walkKey().open();
    Flows.PairHandler stepper = stepper();
    Deque<NextStep> stack = new ArrayDeque<>();
    Feed arrivals =
        new Feed(
            (walk, out) -> {
              out.collect(walk);
              if (Walks.steps(walk) < expand.bounds().max()) {
                NextStep.push(stack, walk, table.first(key.apply(walk)));
              }
            });
    return (start, out) -> {
      arrivals.into(out).collect(start);
      while (!stack.isEmpty()) {
        Cancellation.check();
        NextStep next = stack.pop();
        NextStep.push(stack, next.walk, table.next(next.entry));
        stepper.handle(next.walk, table.row(next.entry), arrivals);
      }
    };
  }

  /** A walk, and the first step that it has not tried. So a hub takes one place on the stack. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record NextStep(byte[] walk, long entry) {
    static void push(Deque<NextStep> stack, byte[] walk, long entry) {
      if (entry != 0) {
        stack.push(new NextStep(walk, entry));
      }
    }
  }

  private Flows.PairHandler stepper() {
    int[] added = expand.chain().stream().skip(1).mapToInt(steps::entry).toArray();
    boolean distinctVertices = expand.morphisms().vertices() == Morphism.ISO;
    boolean distinctEdges = expand.morphisms().edges() == Morphism.ISO;
    long[] walked = {0};
    BinaryOperator<byte[]> withFailure = Walks.takingOnFailures(steps, expand.failure());
    return (walk, step, out) -> {
      int known = Walks.count(walk);
      byte[] next = Walks.extend(walk, 0, known, requireNonNull(step), added);
      // The start may come again as the end. Whether it may elsewhere is a predicate's job.
      if (!(distinctEdges && repeats(next, 1, known))
          && !(distinctVertices && repeats(next, 2, known + 1))) {
        if (++walked[0] > budget) {
          throw overBudget();
        }
        out.collect(withFailure.apply(next, step));
      }
    };
  }

  private CypherException overBudget() {
    return new CypherException(
        ErrorKind.EXECUTION_ERROR,
        "The path of length *"
            + expand.bounds()
            + " from `"
            + expand.from()
            + "` has more than the budget of "
            + budget
            + " walks in one task. Lower its upper bound, narrow its start, ask only for shortest paths or DISTINCT ends, or raise the budget (--path-budget).");
  }

  /** Whether one of every second id from {@code firstNew} on is among those from {@code first}. */
  private static boolean repeats(byte[] walk, int first, int firstNew) {
    for (int added = firstNew; added < Walks.count(walk); added += 2) {
      for (int earlier = first; earlier < added; earlier += 2) {
        if (Embeddings.sameId(walk, Walks.id(added), walk, Walks.id(earlier))) {
          return true;
        }
      }
    }
    return false;
  }

  private Predicate<byte[]> isResult() {
    boolean closed = isClosed();
    return walk ->
        Walks.steps(walk) >= expand.bounds().min() && (!closed || Walks.endsAtAnchor(walk));
  }

  private DataSet<byte[]> keepResults(DataSet<byte[]> walks) {
    return Flows.flatMap(
        walks,
        "Keep results",
        () -> {
          Predicate<byte[]> isResult = isResult();
          return (walk, out) -> {
            if (isResult.test(walk)) {
              out.collect(Loop.settled(walk));
            }
          };
        });
  }

  private DataSet<byte[]> finish(DataSet<byte[]> walks, Layout output) {
    return Flows.flatMap(
        walks,
        "Finish walks",
        () -> {
          Predicate<byte[]> isResult = isResult();
          Inputs inputs = new Inputs();
          CurrentRow origin = inputs.addRow(input);
          CurrentRow end = inputs.addRow(Layout.of(List.of(expand.to())));
          Cell path = inputs.addCell(expand.path());
          Consumer<byte[]> failure = Walks.supplyFailure(inputs, expand.failure());
          boolean wantsPath = output.has(expand.path());
          RowWriter writer = inputs.writer(output);
          return (walk, out) -> {
            if (isResult.test(walk)) {
              origin.set(Walks.origin(walk));
              failure.accept(walk);
              end.set(Arrays.copyOfRange(walk, Walks.END, Walks.END + ID_ENTRY));
              path.set(wantsPath ? Walks.path(walk, expand.backwards()) : null);
              out.collect(writer.write());
            }
          };
        });
  }
}
