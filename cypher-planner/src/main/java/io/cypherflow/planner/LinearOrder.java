package io.cypherflow.planner;

import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.PerKeyLimit;
import io.cypherflow.planner.JoinSpace.Candidate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds one part after the other to a single plan, which starts from the rows at hand if there are
 * any. So no work is done that does not hang on those rows, and what stops the last join stops all.
 *
 * @param perKeyLimit if there is one, it is applied before each part that multiplies the rows, and
 *     the plan gives only some of the matches
 */
record LinearOrder(PlanContext context, boolean hasInput, @Nullable PerKeyLimit perKeyLimit)
    implements JoinOrder {
  private static final double GROWTH = 2;

  /** How many walks of each length a limited path keeps, and how far beyond its least it goes. */
  private static final int BEAM = 8;

  private static final int EXTRA_STEPS = 6;

  @Override
  public Candidate join(JoinSpace space) {
    Comparator<Candidate> byWork = Comparator.comparingDouble(Candidate::work);
    Candidate plan = hasInput ? space.leaves().get(0) : Collections.min(space.leaves(), byWork);
    while (!space.isComplete(plan)) {
      Candidate next = Collections.min(continuations(space, plan), byWork);
      if (perKeyLimit != null && next.work() > GROWTH * plan.plan().rows()) {
        next = Collections.min(continuations(space, limited(plan, perKeyLimit)), byWork);
      }
      plan = next;
    }
    return plan;
  }

  private Candidate limited(Candidate candidate, PerKeyLimit limit) {
    DraftPlan plan = candidate.plan();
    double rows = Math.min(plan.rows(), (double) limit.rows() * context.groups(plan, limit.keys()));
    return candidate.thinned(plan.then(limit, List.of(), rows));
  }

  private List<Candidate> continuations(JoinSpace space, Candidate plan) {
    List<Candidate> open = space.leaves().stream().filter(leaf -> !plan.overlaps(leaf)).toList();
    List<Candidate> found = new ArrayList<>();
    open.forEach(leaf -> space.join(plan, leaf).ifPresent(found::add));
    space
        .expansions(plan)
        .forEach(
            it ->
                found.add(perKeyLimit == null ? it : it.thinned(narrowed(it.plan(), perKeyLimit))));
    return found.isEmpty()
        ? open.stream().map(leaf -> space.forceJoin(plan, leaf)).toList()
        : found;
  }

  /** Takes an expansion, perhaps with a filter on top. */
  private DraftPlan narrowed(DraftPlan plan, PerKeyLimit limit) {
    if (!(plan.operator() instanceof LogicalOperator.Expand expand)) {
      DraftPlan input = narrowed(plan.input(), limit);
      return new DraftPlan(
          plan.operator(), List.of(input), plan.variables(), Math.min(plan.rows(), input.rows()));
    }
    int beam = (int) Math.max(BEAM, limit.rows() / Math.max(1, plan.input().rows()));
    double rows = Math.min(plan.rows(), plan.input().rows() * beam * EXTRA_STEPS);
    return new DraftPlan(expand.narrowed(beam, EXTRA_STEPS), plan.inputs(), plan.variables(), rows);
  }
}
