package io.cypherflow.update;

import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Seeds;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.List;

/** The steps of a statement so far, and what all that add to them share. */
final class StepList {
  private final List<WriteStep> steps = new ArrayList<>();
  private final KnownLabels labels = new KnownLabels();
  private final Variable.Factory variables;
  private final long seed;
  private int seeds;
  private int slots;

  StepList(Variable.Factory variables, long seed) {
    this.variables = variables;
    this.seed = seed;
  }

  void add(WriteStep step) {
    steps.add(step);
  }

  List<WriteStep> steps() {
    return steps;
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
}
