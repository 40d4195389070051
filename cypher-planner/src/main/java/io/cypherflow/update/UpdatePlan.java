package io.cypherflow.update;

import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Constraint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A statement that writes.
 *
 * @param result what it returns once all steps are done, if it returns anything
 * @param checked the constraints that it could break
 * @param constraints all that hold after it
 */
public record UpdatePlan(
    List<WriteStep> steps,
    @Nullable CheckedQuery result,
    List<Constraint> checked,
    List<Constraint> constraints,
    Variable.Factory variables) {
  public boolean deletes() {
    return WriteStep.leaves(steps)
        .anyMatch(
            step ->
                step instanceof WriteStep.Edit edit && edit.has(Statement.Effect.DELETE::equals));
  }

  /** The steps whose rows may have to run in order, which takes a driver that sees each job end. */
  public List<WriteStep.InOrder> loops() {
    return steps.stream()
        .filter(WriteStep.InOrder.class::isInstance)
        .map(WriteStep.InOrder.class::cast)
        .toList();
  }

  /** The slots that some clauses start from. */
  public static List<Slot> resumed(List<Clause> clauses) {
    List<Slot> slots = new ArrayList<>();
    sized(
        clauses,
        resume -> {
          slots.add(resume.slot());
          return resume;
        });
    return slots;
  }

  /** The same clauses, with what has become known of the slots that they start from. */
  public static List<Clause> sized(List<Clause> clauses, UnaryOperator<Clause.Resume> sizing) {
    return clauses.stream()
        .map(
            clause ->
                clause instanceof Clause.UnionAll union
                    ? new Clause.UnionAll(
                        union.parts().stream().map(part -> sized(part, sizing)).toList(),
                        union.outputs())
                    : clause instanceof Clause.Subcall call
                        ? call.with(sized(call.clauses(), sizing))
                        : clause instanceof Clause.Resume resume ? sizing.apply(resume) : clause)
        .toList();
  }
}
