package io.cypherflow.update;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ErrorKind;
import io.cypherflow.functions.WriteFunctions;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Seeds;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The steps of a statement so far, and what all that add to them share. */
final class StepList {
  private final Set<Variable> createdFlags = new HashSet<>();

  /**
   * Those of the innermost {@link WriteStep.InOrder} that is being planned, or of the statement.
   */
  private List<WriteStep> steps = new ArrayList<>();

  private final KnownLabels labels = new KnownLabels();
  private final Map<Assignment, List<WriteStep.Untouched>> untouched = new HashMap<>();
  private final DeletePlanner deletes = new DeletePlanner(this);
  private final Variable.Factory variables;
  private final long seed;
  private int seeds;
  private int slots;
  private int creations;

  /** What the steps check for, while rows are planned to run together. Null at other times. */
  private @Nullable List<String> risks;

  /** Some steps, and why they would signal {@link RowOrder}. */
  record Planned(List<WriteStep> steps, List<String> risks) {}

  StepList(Variable.Factory variables, long seed) {
    this.variables = variables;
    this.seed = seed;
  }

  void add(WriteStep step) {
    steps.add(step);
    creations += step instanceof WriteStep.Create || step instanceof WriteStep.Merge ? 1 : 0;
  }

  void addAll(Planned planned) {
    steps.addAll(planned.steps);
  }

  List<WriteStep> steps() {
    return steps;
  }

  /** How many steps that may create have been planned. */
  int creations() {
    return creations;
  }

  /** Gives the steps that some planning adds, and leaves them out of this list. */
  Planned apart(boolean together, Runnable planning) {
    List<WriteStep> outer = steps;
    List<String> found = new ArrayList<>();
    steps = new ArrayList<>();
    risks = together ? found : null;
    try {
      planning.run();
      return new Planned(steps, found);
    } finally {
      steps = outer;
      risks = null;
      untouched.clear();
    }
  }

  /** Whether an enclosing {@link Ordering} deals with any {@link RowOrder}. */
  boolean isTogether() {
    return risks != null;
  }

  /** Says that a step checks whether this has happened. */
  void addRisk(String cause) {
    requireNonNull(risks).add(cause);
  }

  /** What an assignment must leave as it is, to add to. */
  List<WriteStep.Untouched> untouchedBy(Assignment assignment) {
    return untouched.computeIfAbsent(assignment, unused -> new ArrayList<>());
  }

  DeletePlanner deletes() {
    return deletes;
  }

  KnownLabels labels() {
    return labels;
  }

  Variable.Factory variables() {
    return variables;
  }

  long nextSeed() {
    return Seeds.derive(seed, seeds++);
  }

  Slot newSlot(List<Variable> held) {
    return new Slot(++slots, held, variables.hidden("serial", Type.BYTES));
  }

  /** Adds a step that reads beside the statement's own rows, and gives what it has found. */
  Slot readAside(PendingRows rows, List<Variable> wanted, boolean withDangling) {
    Slot found = newSlot(wanted);
    add(new WriteStep.Read(rows.clauses(), found, WriteStep.Serials.NOTHING, withDangling));
    return found;
  }

  /** Adds a step that fails if there is a row. The message has {@code %s} for the value. */
  void failOnAny(PendingRows rows, ErrorKind kind, String message, Expr value) {
    Variable failure = variables.hidden("failure", Type.DATA);
    rows.add(
        new Clause.Let(
            Map.of(
                failure,
                Expressions.call(
                    WriteFunctions.FAIL,
                    Expressions.constant(kind.name()),
                    Expressions.constant(message),
                    value))));
    readAside(rows, List.of(failure), kind == ErrorKind.CONSTRAINT_VERIFICATION_FAILED);
  }

  /** For each {@code MERGE} so far, the variable by which its actions know if it has created. */
  Set<Variable> createdFlags() {
    return createdFlags;
  }
}
