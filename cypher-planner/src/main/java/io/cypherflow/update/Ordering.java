package io.cypherflow.update;

import io.cypherflow.CypherException;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a write whose rows may see each other's changes. If its steps for all rows need no check,
 * they stand as they are. Otherwise they become part of a {@link WriteStep.InOrder}.
 *
 * <pre>
 * SET b.x = 1       Edit
 * SET b.x = a.x     InOrder(together: Read, Edit assuming a.x;  alone: Read, Edit)
 * </pre>
 *
 * @param needed the variables that the write or later clauses read
 * @param assignments all that the write has
 * @param givesRows whether the statement goes on from the write's own rows, and not from its input
 */
record Ordering(
    StepList steps,
    Predicate<Variable> needed,
    Predicate<Variable> neededLater,
    List<Assignment> assignments,
    boolean givesRows) {
  /** Takes what plans the write, exactly if its rows are {@link PendingRows#isSingle single}. */
  void plan(PendingRows rows, Consumer<PendingRows> write) {
    if (rows.isSingle() || steps.isTogether()) {
      write.accept(rows);
      return;
    }
    PendingRows tried = rows.fork();
    int deletions = steps.deletes().size();
    StepList.Planned direct = together(() -> write.accept(tried));
    if (direct.risks().isEmpty()) {
      steps.addAll(direct);
      rows.adopt(tried);
    } else {
      steps.deletes().dropFrom(deletions);
      inOrder(rows, write, null);
    }
  }

  /** It has no steps if the planner can tell that the rows must run one at a time. */
  private StepList.Planned together(Runnable planning) {
    int deletions = steps.deletes().size();
    try {
      return steps.apart(true, planning);
    } catch (CypherException e) {
      String cause = RowOrder.causeOf(e);
      if (cause == null) {
        throw e;
      }
      steps.deletes().dropFrom(deletions);
      return new StepList.Planned(List.of(), List.of(cause));
    }
  }

  void inOrder(
      PendingRows rows, Consumer<PendingRows> write, Clause.@Nullable Transactions transactions) {
    if (steps.isTogether()) {
      throw RowOrder.matters("it has transactions of its own");
    }
    Slot input = rows.numbered(needed);
    Variable status = transactions == null ? null : transactions.status();
    Slot batch =
        status == null
            ? input
            : steps.newSlot(Stream.concat(input.variables().stream(), Stream.of(status)).toList());
    PendingRows start = rows.fork();
    start.resume(batch);
    Body body = new Body(write, batch, transactions != null, status);
    // A row finds the labels that the rows before it have left.
    assignments.forEach(steps.labels()::forget);
    PendingRows all = start.fork();
    all.multiply();
    StepList.Planned together = together(() -> body.plan(this, all));
    PendingRows one = start.single();
    StepList.Planned alone = steps.apart(false, () -> body.plan(this, one));
    assignments.forEach(steps.labels()::forget);
    steps.add(
        new WriteStep.InOrder(
            input,
            batch,
            together.steps().isEmpty() ? null : together.steps(),
            alone.steps(),
            List.copyOf(body.kept),
            body.output,
            transactions,
            together.risks().stream().findFirst().orElse("")));
    if (body.output != null) {
      rows.resumeAfterLoop(body.output);
    }
  }

  /** The write with what must follow it in each batch. Both its plans end in the same slot. */
  private static final class Body {
    final Set<Slot> kept = new LinkedHashSet<>();
    @Nullable Slot output;
    private final Consumer<PendingRows> write;
    private final int lastOutside;
    private final boolean commits;
    private final @Nullable Variable status;

    Body(Consumer<PendingRows> write, Slot batch, boolean commits, @Nullable Variable status) {
      this.lastOutside = batch.id();
      this.write = write;
      this.commits = commits;
      this.status = status;
    }

    void plan(Ordering ordering, PendingRows rows) {
      DeletePlanner deletes = ordering.steps.deletes();
      int deletions = deletes.size();
      int creations = ordering.steps.creations();
      write.accept(rows);
      if (ordering.givesRows || status != null) {
        output = output != null ? output : rows.newSlot(ordering.neededLater, List.of());
        ordering.steps.add(
            new WriteStep.Read(rows.clauses(), output, WriteStep.Serials.ORDER, false));
        kept.add(output);
      }
      if (commits) {
        deletes.requireNoEdgesLeft(deletions);
      } else {
        kept.addAll(deletes.repeatedFrom(deletions, creations));
        // The input of the whole loop has the rows of all batches as it is.
        kept.removeIf(slot -> slot.id() <= lastOutside);
      }
    }
  }
}
