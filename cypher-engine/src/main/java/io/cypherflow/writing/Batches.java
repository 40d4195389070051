package io.cypherflow.writing;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.aggregate.SortRows;
import io.cypherflow.change.SlotRows;
import io.cypherflow.chunk.Destination;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.lowering.StepOutput;
import io.cypherflow.overlay.HeldOutput;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Slot;
import io.cypherflow.update.RowOrder;
import io.cypherflow.update.WriteStep;
import io.cypherflow.values.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link WriteStep.InOrder}. A batch whose rows turn out to see each other is undone and
 * halved, and one that passes is doubled, so a few conflicts among many rows cost little.
 *
 * <pre>
 * rows 1-8 conflict;  1-4 pass;  5-8 conflict;  5-6 conflict;  5 alone;  6 alone;  7-8 pass
 * </pre>
 *
 * Any other error of a batch is treated alike, since its rows may not meet it in their own order.
 */
final class Batches {
  /** After conflicts in a row, at most so many rows run alone before two are tried again. */
  private static final int MOST_PATIENCE = 256;

  private final JobRun run;
  private final WriteStep.InOrder loop;
  private final Consumer<String> notices;
  private final Map<Slot, GrowingOutput> kept = new HashMap<>();

  /** What the batches of the open transaction have given. */
  private final List<Map<Slot, StepOutput>> uncommitted = new ArrayList<>();

  private final String name = Destination.randomName();
  private long transactions;
  private boolean broken;

  Batches(JobRun run, WriteStep.InOrder loop, Consumer<String> notices) {
    this.run = run;
    this.loop = loop;
    this.notices = notices;
  }

  void run() {
    StepOutput input = requireNonNull(run.slots.get(loop.input()));
    double size = run.sizeOf(loop.input());
    loop.kept().forEach(slot -> run.fill(slot, new HeldOutput(List.of()), 0));
    if (size == 0 || (size > 1 && loop.batch().equals(loop.input()) && passTogether())) {
      return;
    } else if (loop.together() == null && size > 1) {
      notices.accept("The rows run in order, since " + loop.cause() + ".");
    }
    loop.kept().forEach(slot -> kept.put(slot, new GrowingOutput(run.jobs)));
    try {
      Kernel sorter =
          SortRows.reducing(SlotRows.serials(loop.input()), (sorted, none) -> inChunks(sorted));
      GrowingOutput.forEachRow(input, row -> sorter.handle(row, none -> {}));
      sorter.finish(none -> {});
    } finally {
      kept.values().forEach(GrowingOutput::close);
    }
    kept.forEach((slot, rows) -> run.fill(slot, rows.output(), (double) rows.size()));
    run.fill(loop.input(), input, size);
  }

  /** Tries the rows that the batch's slot has, and undoes them if they fail. */
  private boolean passTogether() {
    List<WriteStep> steps = loop.together();
    return steps != null && failureOf(() -> run.run(steps)) == null;
  }

  /** Runs some steps as a whole, with the checks that end a transaction. */
  private @Nullable CypherException failureOf(Runnable steps) {
    JobRun.Savepoint start = run.savepoint();
    try {
      steps.run();
      if (loop.transactions() != null) {
        run.checkConstraintsSince(start);
      }
      return null;
    } catch (CypherException e) {
      if (e.kind() == ErrorKind.EXECUTION_ERROR || e.kind() == ErrorKind.DATA_ERROR) {
        throw e;
      }
      run.rollBack(start);
      String cause = RowOrder.causeOf(e);
      if (cause != null) {
        notices.accept("Some rows run in order, since " + cause + ".");
      }
      return e;
    }
  }

  /** Only so many rows are on the heap at a time, and a transaction is never cut. */
  private void inChunks(Iterable<byte[]> sorted) {
    Clause.Transactions batched = loop.transactions();
    int unit = batched == null ? 1 : (int) Math.min(Limits.LIST, batched.size());
    List<byte[]> chunk = new ArrayList<>();
    long bytes = 0;
    for (Iterator<byte[]> rows = sorted.iterator(); rows.hasNext(); ) {
      byte[] row = rows.next();
      chunk.add(row);
      bytes += row.length;
      if (!rows.hasNext() || (bytes >= run.jobs.limits().heldBytes() && chunk.size() % unit == 0)) {
        if (batched == null) {
          adaptively(chunk, 1, this::tryRows, this::runAlone);
          commit();
        } else {
          adaptively(
              chunk, unit, some -> tryTransactions(some, unit), one -> transact(one, batched));
        }
        chunk.clear();
        bytes = 0;
      }
    }
  }

  /** Takes what tries several units of rows at once, and what deals with one unit for good. */
  private void adaptively(
      List<byte[]> rows, int unit, Predicate<List<byte[]>> several, Consumer<List<byte[]>> one) {
    long units = Math.max(1, (rows.size() + unit - 1L) / unit);
    int patience = 1;
    int waiting = 0;
    for (int from = 0; from < rows.size(); ) {
      List<byte[]> batch = rows.subList(from, (int) Math.min(rows.size(), from + units * unit));
      run.prepareBatch();
      if (batch.size() <= unit) {
        one.accept(batch);
        units = --waiting > 0 ? 1 : 2;
      } else if (several.test(batch)) {
        units = Math.min(rows.size(), 2 * units);
        patience = 1;
      } else {
        units = Math.max(1, (batch.size() + unit - 1L) / unit / 2);
        patience = units > 1 ? patience : Math.min(MOST_PATIENCE, 2 * patience);
        waiting = patience;
        continue;
      }
      from += batch.size();
    }
  }

  private boolean tryRows(List<byte[]> rows) {
    if (loop.together() == null) {
      return false;
    }
    give(rows);
    boolean passed = passTogether();
    if (passed) {
      noteOutputs();
    }
    return passed;
  }

  private void runAlone(List<byte[]> row) {
    give(row);
    run.run(loop.alone());
    noteOutputs();
  }

  private boolean tryTransactions(List<byte[]> rows, int size) {
    if (broken || loop.together() == null || !tryRows(withStatus(rows, size))) {
      return false;
    }
    transactions += (rows.size() + size - 1L) / size;
    commit();
    return true;
  }

  private void transact(List<byte[]> rows, Clause.Transactions settings) {
    String id = broken ? null : idOf(transactions);
    CypherException failure =
        broken
            ? null
            : failureOf(
                () -> adaptively(withStatus(rows, rows.size()), 1, this::tryRows, this::runAlone));
    transactions++;
    if (!broken && failure == null) {
      commit();
      return;
    }
    uncommitted.clear();
    broken = !settings.goesOn();
    Slot output = loop.output();
    if (output != null) {
      BiFunction<byte[], Object, byte[]> widening =
          SlotRows.widening(loop.input(), output, settings.status());
      Object status =
          Clause.Transactions.outcome(id, failure == null ? null : failure.getMessage());
      rows.forEach(row -> requireNonNull(kept.get(output)).add(widening.apply(row, status)));
    }
    if (failure != null && settings.status() == null) {
      notices.accept(
          "A transaction has failed, and its rows have changed nothing: " + failure.getMessage());
    }
  }

  /** The rows as they are if their transactions succeed. */
  private List<byte[]> withStatus(List<byte[]> rows, int size) {
    BiFunction<byte[], Object, byte[]> widening =
        SlotRows.widening(loop.input(), loop.batch(), requireNonNull(loop.transactions()).status());
    return loop.batch().equals(loop.input())
        ? rows
        : IntStream.range(0, rows.size())
            .mapToObj(
                i ->
                    widening.apply(
                        rows.get(i),
                        Clause.Transactions.outcome(idOf(transactions + i / size), null)))
            .toList();
  }

  private String idOf(long transaction) {
    return name + "-" + (transaction + 1);
  }

  private void give(List<byte[]> rows) {
    run.fill(loop.batch(), HeldOutput.ofRows(rows), rows.size());
    // Some of these belong to the steps that do not run.
    loop.kept().forEach(slot -> run.fill(slot, new HeldOutput(List.of()), 0));
  }

  private void noteOutputs() {
    uncommitted.add(
        loop.kept().stream()
            .collect(Collectors.toMap(slot -> slot, slot -> requireNonNull(run.slots.get(slot)))));
  }

  private void commit() {
    for (Map<Slot, StepOutput> outputs : uncommitted) {
      outputs.forEach(
          (slot, rows) -> GrowingOutput.forEachRow(rows, requireNonNull(kept.get(slot))::add));
    }
    uncommitted.clear();
  }
}
