package io.cypherflow.update;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Field;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One step of a statement that writes. It sees the graph as the steps before it have left it, and
 * takes their rows from {@link Slot}s. Only a {@link Read} evaluates what depends on the graph.
 */
public sealed interface WriteStep {
  /** The slots that it takes. One that is missing stands for the one empty row of the start. */
  List<Slot> inputs();

  default @Nullable Slot output() {
    return null;
  }

  /**
   * Runs clauses that only read.
   *
   * @param withDangling whether an edge counts even if its other end is missing
   */
  record Read(List<Clause> clauses, Slot output, Serials serials, boolean withDangling)
      implements WriteStep {
    @Override
    public List<Slot> inputs() {
      return UpdatePlan.resumed(clauses);
    }
  }

  /** What the serials of a step's rows must tell. */
  enum Serials {
    NOTHING,
    ORDER,
    /** No two rows may have the same. */
    ORDER_AND_IDENTITY
  }

  /** Makes elements for each row. Their ids follow from the seed and the row's serial. */
  record Create(
      @Nullable Slot input, List<Clause.Creation> creations, long seed, @Nullable Slot output)
      implements WriteStep, Serializable {
    @Override
    public List<Slot> inputs() {
      return Stream.ofNullable(input).toList();
    }
  }

  /**
   * Pairs each row with the matches for its key. The first row of a key that has none creates one.
   *
   * @param matches has the keys and the pattern's new variables, and so has {@code create}'s output
   */
  record Merge(Create create, Slot matches, List<Variable> keys, Variable created, Variable first)
      implements WriteStep, Serializable {
    @Override
    public List<Slot> inputs() {
      return Stream.concat(create.inputs().stream(), Stream.of(matches)).toList();
    }

    @Override
    public Slot output() {
      return requireNonNull(create.output());
    }
  }

  /**
   * Signals {@link RowOrder} if a merge's rows could have found more, had they run in turn.
   *
   * @param matches what their keys find now
   */
  record Recheck(Merge merge, Slot matches) implements WriteStep, Serializable {
    @Override
    public List<Slot> inputs() {
      return List.of(merge.output(), matches);
    }
  }

  /**
   * Brings all changes to an element together with it, and applies them in order.
   *
   * @param rowByRow whether a row makes all its changes before the next. Otherwise all rows make
   *     the first change, then all the second.
   * @param items null unless the rows of one item of a loop must make their changes clause by
   *     clause
   * @param vertices all labels that a changed vertex can have, and {@code edges} all types
   */
  record Edit(
      @Nullable Slot input,
      List<Change> changes,
      boolean rowByRow,
      @Nullable Items items,
      Labels vertices,
      Labels edges)
      implements WriteStep, Serializable {
    @Override
    public List<Slot> inputs() {
      return Stream.ofNullable(input).toList();
    }

    public Labels labels(Kind kind) {
      return kind == Kind.VERTEX ? vertices : edges;
    }

    public boolean has(Predicate<Statement.Effect> effect) {
      return changes.stream().anyMatch(change -> effect.test(change.assignment().effect()));
    }
  }

  /**
   * Orders the changes of a loop whose body makes several rows of one item. An item ends before the
   * next starts, and all its rows take one turn before any takes the next.
   *
   * @param serial that of the row's item
   * @param turns for each change. Only the actions of one {@code MERGE} share a turn.
   */
  record Items(Variable serial, List<Integer> turns) implements Serializable {}

  /**
   * An assignment whose value may read {@link #SELF}.
   *
   * @param assumed what it has read of other elements before the step, and the step may change
   * @param untouched what other steps of its loop rely on, and it may change
   */
  record Change(Assignment assignment, List<Assumption> assumed, List<Untouched> untouched)
      implements Serializable {
    /** The element that is changed, as the changes so far have left it. */
    public static final Variable SELF = new Variable(-20, "self", Type.ELEMENT);
  }

  /** That a field stays as it is, for all elements in a value. */
  record Assumption(Expr elements, Field field) implements Serializable {}

  /** That a field stays as it is, for all elements of a type with such labels. */
  record Untouched(Type type, Labels labels, Field field) implements Serializable {
    @Override
    public String toString() {
      return field.describe(new Variable(0, labels.isAny() ? "()" : "(:" + labels + ")", type));
    }
  }

  /**
   * Runs steps so that each row sees what the rows before it have written. All rows are first tried
   * at once. If a check among the steps signals {@link RowOrder}, that is undone, and the rows run
   * in smaller batches, down to one at a time.
   *
   * @param batch what the steps read their rows from: the input, with any status of its transaction
   * @param together the steps for several rows, or null if no check could vouch for those
   * @param alone the steps for one row
   * @param kept the slots of those steps that later ones read, which get the rows of all batches
   * @param output the first of those, if the statement goes on from it
   * @param cause how one row may see another's writes
   */
  record InOrder(
      Slot input,
      Slot batch,
      @Nullable List<WriteStep> together,
      List<WriteStep> alone,
      List<Slot> kept,
      @Nullable Slot output,
      Clause.@Nullable Transactions transactions,
      String cause)
      implements WriteStep {
    @Override
    public List<Slot> inputs() {
      return List.of(input);
    }
  }

  /** Those that do the work, at any depth. */
  static Stream<WriteStep> leaves(List<WriteStep> steps) {
    return steps.stream()
        .flatMap(
            step ->
                step instanceof InOrder loop
                    ? Stream.concat(
                        leaves(requireNonNullElse(loop.together, List.of())), leaves(loop.alone))
                    : Stream.of(step));
  }
}
