package io.cypherflow.assembly;

import io.cypherflow.physical.Caption;
import io.cypherflow.physical.Expansion;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Physical.Exchange;
import io.cypherflow.physical.Reduction;
import io.cypherflow.physical.Stage;
import io.cypherflow.physical.Stage.Gate.Role;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.PathSpec;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Thresholds;
import java.util.List;

/**
 * Decides where an expansion runs. With all steps in each task, a search costs as much as it
 * visits. The rounds of a {@link PathAssembler} each cost as much as there are steps, but no task
 * needs them all.
 */
record SearchAssembler(Assembler assembler, JoinStrategies strategies, long budget) {
  private static final double USUAL_ROUNDS = 6;

  /** From so many rows on, those of a search are sorted, so that they share its visits. */
  private static final double MANY_SEARCHES = Thresholds.lowered(100);

  /** So many steps are broadcast for any search, since nothing tells how many rounds it takes. */
  private static final long FEW_STEPS = Thresholds.lowered(5_000_000);

  /** Takes a plan whose operator is an {@link Expand}. */
  Physical expand(Plan plan, Rows input, Rows steps, Layout output, Caption caption) {
    Expand expand = (Expand) plan.operator();
    PathAssembler rounds = new PathAssembler(assembler, budget);
    boolean lists = expand.goal() == Goal.EVERY_PATH;
    boolean broadcast =
        strategies.favoursBroadcast(
            plan.secondInput(),
            Math.max(plan.rows(), lists ? 0 : USUAL_ROUNDS * plan.secondInput().rows()));
    if (lists) {
      return broadcast
          ? inOneTask(plan, input, steps, output, caption)
          : rounds.enumerate(input, steps, expand, output, caption);
    } else if (expand.goal() == Goal.REACHABILITY && expand.failure() != null) {
      // Only a visit that is a row remembers the errors on its way.
      return rounds.search(input, steps, expand, output, caption);
    } else if (broadcast || expand.choice() != null || !expand.guard().equals(Guard.NONE)) {
      // Such a visit knows neither its whole path nor the row that it started from.
      return inOneTask(plan, input, steps, output, caption);
    } else if (strategies.measured() || !strategies.mayBroadcast()) {
      return strategies.mayBroadcast() && plan.secondInput().rows() <= FEW_STEPS
          ? inOneTask(plan, input, steps, output, caption)
          : rounds.search(input, steps, expand, output, caption);
    }
    // Neither way suits every graph, and without statistics only the job can tell which this one
    // is.
    Rows all = assembler.shared(steps);
    Rows starts = assembler.shared(input);
    Physical counts =
        new Physical.Branch(
            assembler.newId(),
            assembler.then(
                all.node(), new Stage.Gate(Role.COUNT_ROWS, FEW_STEPS), "Count the steps"));
    return new Physical.Union(
        List.of(
            inOneTask(
                plan,
                gate(starts, Role.PASS_IF_FEW, counts),
                gate(all, Role.PASS_IF_FEW, counts),
                output,
                assembler.caption("Search in each task")),
            rounds.search(
                gate(starts, Role.PASS_IF_MANY, counts),
                all,
                expand,
                output,
                assembler.caption("Search in rounds"))),
        caption);
  }

  private Rows gate(Rows rows, Role role, Physical counts) {
    return new Rows(
        Assembler.then(
            rows.node(),
            new Stage.Gate(role, FEW_STEPS),
            assembler.caption(
                role == Role.PASS_IF_FEW
                    ? "Only if the steps are few"
                    : "Only if the steps are many"),
            new Physical.Broadcast(
                counts,
                new Stage.Gate(Role.SEND_COUNTS, FEW_STEPS),
                assembler.caption("Broadcast each task's count"))),
        rows.layout());
  }

  private Physical inOneTask(Plan plan, Rows input, Rows steps, Layout output, Caption caption) {
    Expand expand = (Expand) plan.operator();
    Expansion expansion =
        new Expansion(expand, input.layout(), steps.layout(), null, output, budget);
    return Assembler.then(
        byCentre(assembler, input, plan.input().rows(), expand),
        new Stage.Walk(Stage.Walk.Phase.FIND_PATHS, expansion),
        caption,
        assembler.table(steps.node(), expansion.stepKey(), null));
  }

  /** Brings together the rows of a search that can share what it knows around one of its ends. */
  static Physical byCentre(Assembler assembler, Rows input, double rows, PathSpec spec) {
    Variable centre = spec.goal() == Goal.RISING_LENGTH ? spec.to() : spec.from();
    return spec.goal() == Goal.EVERY_PATH || rows <= MANY_SEARCHES || !input.layout().has(centre)
        ? input.node()
        : new Physical.Group(
            Exchange.by(input.by(List.of(centre), List.of()), input.node()),
            new Reduction.Range(0, Long.MAX_VALUE, null),
            assembler.caption("Rows of each " + centre));
  }
}
