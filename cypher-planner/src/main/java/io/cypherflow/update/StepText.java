package io.cypherflow.update;

import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Slot;
import io.cypherflow.values.Literals;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code EXPLAIN} says of a step. */
public final class StepText {
  private static final int MOST_PARTS = 10;

  private StepText() {}

  public static String of(WriteStep step) {
    String inputs =
        step instanceof WriteStep.Read
            ? ""
            : step.inputs().stream()
                .map(slot -> "#" + slot.id())
                .collect(Collectors.joining(" and "));
    Slot output = step.output();
    return work(step)
        + (inputs.isEmpty() ? "" : ", from rows " + inputs)
        + (output == null ? "" : ", giving rows #" + output.id());
  }

  private static String work(WriteStep step) {
    if (step instanceof WriteStep.Read read) {
      return read.serials() == WriteStep.Serials.ORDER_AND_IDENTITY
          ? "Read, and Exchange to number the rows"
          : "Read";
    } else if (step instanceof WriteStep.Create create) {
      return "Create " + created(create);
    } else if (step instanceof WriteStep.Merge merge) {
      return "Merge " + created(merge.create()) + ", Exchange by " + merge.keys();
    } else if (step instanceof WriteStep.Edit edit) {
      return "Edit "
          + list(
              edit.changes().stream()
                  .map(WriteStep.Change::assignment)
                  .filter(it -> !it.equals(Assignment.NOTHING)))
          + ", Exchange by element";
    }
    if (step instanceof WriteStep.InOrder loop) {
      return loop(loop);
    }
    return "Check that no row could have merged otherwise";
  }

  private static String loop(WriteStep.InOrder loop) {
    String way =
        loop.together() == null
            ? "In order, one row at a time, since " + loop.cause()
            : loop.cause().isEmpty()
                ? "In parallel"
                : "In parallel, or in order if a check finds the need: " + loop.cause();
    Clause.Transactions transactions = loop.transactions();
    return transactions == null
        ? way
        : way + ", in transactions of " + transactions.size() + " rows";
  }

  private static String created(WriteStep.Create step) {
    return list(
        step.creations().stream()
            .map(
                it ->
                    it.element()
                        + it.labels().stream()
                            .map(label -> ":" + Literals.name(label))
                            .collect(Collectors.joining())));
  }

  private static String list(Stream<?> parts) {
    List<String> first =
        parts
            .limit(MOST_PARTS + 1)
            .map(String::valueOf)
            .collect(Collectors.toCollection(ArrayList::new));
    if (first.size() > MOST_PARTS) {
      first.set(MOST_PARTS, "...");
    }
    return first.toString();
  }
}
