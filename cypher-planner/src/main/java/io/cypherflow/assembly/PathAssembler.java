package io.cypherflow.assembly;

import io.cypherflow.Morphism;
import io.cypherflow.physical.Caption;
import io.cypherflow.physical.Expansion;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Pairing;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Physical.Exchange;
import io.cypherflow.physical.Physical.Fork;
import io.cypherflow.physical.Physical.Group;
import io.cypherflow.physical.Physical.Iteration;
import io.cypherflow.physical.Physical.LastRound;
import io.cypherflow.physical.Physical.ShuffleJoin;
import io.cypherflow.physical.Reduction;
import io.cypherflow.physical.Stage;
import io.cypherflow.physical.Stage.Walk.Phase;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.JoinStrategies.Strategy;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.PlanText;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern.Bounds;
import io.cypherflow.values.Type;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * Expansions by joins. Between rounds the steps are sorted, never hashed: a cached hash table that
 * has spilled hangs an iteration.
 */
record PathAssembler(Assembler assembler, long budget) {
  /** Lists every path. Each round adds one step to all walks. */
  Physical enumerate(Rows input, Rows steps, Expand expand, Layout output, Caption caption) {
    return enumerate(
        input.node(),
        steps.node(),
        new Expansion(expand, input.layout(), steps.layout(), null, output, budget),
        caption);
  }

  private Physical enumerate(Physical input, Physical steps, Expansion expansion, Caption caption) {
    Physical walks = then(input, Phase.START_WALKS, expansion);
    int rounds = expansion.expand().bounds().max();
    if (rounds > 0) {
      walks =
          iterate(
              walks,
              steps,
              rounds,
              (last, constant) ->
                  assembler.union(
                      List.of(
                          step(then(last, Phase.KEEP_ACTIVE, expansion), constant, expansion),
                          then(last, Phase.KEEP_RESULTS, expansion))));
    }
    return Assembler.then(walks, new Stage.Walk(Phase.FINISH_WALKS, expansion), caption);
  }

  /**
   * Searches breadth-first from each distinct start. The visits are rows of a bulk iteration, which
   * can spill, as a delta iteration's solution set cannot.
   */
  Physical search(Rows unforked, Rows steps, Expand expand, Layout output, Caption caption) {
    Rows input = new Rows(assembler.fork(unforked.node()), unforked.layout());
    List<Variable> from = List.of(expand.from());
    Expansion search =
        new Expansion(expand, Layout.of(from), steps.layout(), null, ends(expand, output), budget);
    Physical starts =
        new GroupAssembler(assembler)
            .distinct(input, from, search.input(), assembler.caption("Distinct starts"));
    Physical visits = then(starts, Phase.START_VISITS, search);
    if (expand.bounds().max() > 0) {
      visits =
          iterate(
              visits,
              steps.node(),
              expand.bounds().max(),
              (last, constant) -> round(last, constant, search));
    }
    if (expand.goal() == Goal.ALL_SHORTEST_PATHS) {
      return walkBack(input, then(visits, Phase.TAKE_LAST_STEPS, search), expand, output, caption);
    }
    Physical ends =
        new Group(
            Exchange.by(Key.Part.WALK_END_AND_ANCHOR, visits),
            new Reduction.EndsFound(search),
            assembler.caption("One row for each end"));
    List<Variable> keys =
        Stream.of(expand.from(), expand.to()).distinct().filter(input.layout()::has).toList();
    return new JoinAssembler(assembler, false)
        .join(
            input,
            new Rows(ends, search.output()),
            LogicalOperator.Join.on(LogicalOperator.JoinKind.INNER, keys, false),
            Strategy.SORT_MERGE,
            output,
            caption);
  }

  private static Layout ends(Expand expand, Layout output) {
    return Layout.of(
        Stream.of(
                expand.from(),
                expand.to(),
                output.has(expand.path()) ? expand.path() : null,
                expand.failure())
            .filter(Objects::nonNull)
            .distinct()
            .toList());
  }

  private Physical round(Physical visits, Physical steps, Expansion search) {
    Physical both =
        assembler.union(
            List.of(
                step(then(visits, Phase.KEEP_ACTIVE, search), steps, search),
                then(visits, Phase.SETTLE_VISITS, search)));
    Key order = search.expand().goal() == Goal.ALL_SHORTEST_PATHS ? Key.Part.WHETHER_ACTIVE : null;
    return new Group(
        new Exchange(both, Key.Part.WALK_END_AND_ANCHOR, order, false),
        new Reduction.KeepFirstVisits(search),
        assembler.caption("Keep first visits"));
  }

  /**
   * For all shortest paths a visit keeps only its last step. Those are walked back from the
   * targets.
   */
  private Physical walkBack(
      Rows input, Physical lastSteps, Expand expand, Layout output, Caption caption) {
    Variable start = new Variable(-10, "start", Type.VERTEX);
    Variable end = new Variable(-11, "end", Type.VERTEX);
    Variable edge = new Variable(-12, "edge", Type.EDGE);
    Variable before = new Variable(-13, "before", Type.VERTEX);
    // Each step back comes nearer to the start, so nothing can repeat.
    Expand back =
        new Expand(
            expand.to(),
            expand.from(),
            expand.path(),
            expand.failure(),
            List.of(end, edge, before),
            !expand.backwards(),
            true,
            expand.bounds(),
            Goal.EVERY_PATH,
            new Morphisms(Morphism.HOMO, Morphism.HOMO),
            Guard.NONE,
            null,
            0);
    Layout steps =
        Layout.of(
            Stream.of(end, start, edge, before, expand.failure())
                .filter(Objects::nonNull)
                .toList());
    return enumerate(
        input.node(),
        lastSteps,
        new Expansion(back, input.layout(), steps, start, output, budget),
        caption);
  }

  /** The round takes the rows of the last one, and the steps. */
  private Physical iterate(
      Physical start, Physical steps, int maxRounds, BinaryOperator<Physical> round) {
    int id = assembler.newId();
    Fork constant = assembler.fork(steps);
    String limit = maxRounds == Bounds.UNBOUNDED ? "" : ", at most " + maxRounds + " times";
    return new Iteration(
        id,
        start,
        constant,
        maxRounds,
        round.apply(new LastRound(id), constant),
        assembler.caption("Iterate while walks are active" + limit));
  }

  private Physical step(Physical walks, Physical steps, Expansion expansion) {
    return new ShuffleJoin(
        Exchange.by(expansion.walkKey(), walks),
        Exchange.by(expansion.stepKey(), steps),
        Strategy.SORT_MERGE,
        false,
        new Pairing.Step(expansion),
        List.of(),
        assembler.caption("Step (sort merge)"));
  }

  private Physical then(Physical input, Phase phase, Expansion expansion) {
    return assembler.then(
        input,
        new Stage.Walk(phase, expansion),
        phase.name().charAt(0) + PlanText.words(phase).substring(1));
  }
}
