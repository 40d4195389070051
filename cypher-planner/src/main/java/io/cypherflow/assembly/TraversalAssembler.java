package io.cypherflow.assembly;

import static java.util.Objects.requireNonNull;

import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Move;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Reduction;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.QueryPlan;
import io.cypherflow.route.Route;
import io.cypherflow.route.RoutePlanner;
import io.cypherflow.values.Thresholds;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Wires the legs of a traversal. A path that crosses tasks takes one round of an iteration each
 * time.
 */
record TraversalAssembler(Assembler assembler, QueryPlan query, Cutoffs cutoffs) {
  /**
   * From so many rows on, those of a search are sorted by their start, so that they share its
   * visits.
   */
  private static final double MANY_SEARCHES = Thresholds.lowered(100);

  Physical traverse(Plan plan, @Nullable Rows input, Layout output) {
    Layout given = input == null ? Layout.of(List.of()) : input.layout();
    Move.Emit emit =
        new Move.Emit(
            output, ((LogicalOperator.Traverse) plan.operator()).count(), cutoffs.of(plan));
    Route route =
        RoutePlanner.plan(plan, given, input != null && input.node().isInOneTask(), emit, query);
    Physical rows =
        input == null
            ? new Physical.Work(
                route.items(),
                assembler.caption(
                    route.items() == 1 ? "All vertices" : route.items() + " ranges of vertices"))
            : byStartOfSearch(plan, input);
    for (int i = 0; i < route.legs().size(); i++) {
      List<Move> leg = route.legs().get(i);
      boolean last = i == route.legs().size() - 1;
      rows =
          Assembler.then(
              i == 0 ? rows : new Physical.Delivery(rows),
              new Stage.Traverse(given, leg),
              last ? assembler.caption(plan, "", output) : assembler.caption("Traverse"));
      for (Move move : leg) {
        if (move instanceof Move.Repeat repeat
            && repeat.away() != null
            && repeat.stretch().bounds().max() > 1) {
          rows = iterate(rows, repeat, given, leg.subList(leg.indexOf(move) + 1, leg.size()));
        }
      }
    }
    return rows;
  }

  private Physical byStartOfSearch(Plan plan, Rows input) {
    return ((LogicalOperator.Traverse) plan.operator())
        .patterns().stream()
            .flatMap(pattern -> pattern.stretches().stream())
            .filter(
                it ->
                    it.goal() != Goal.EVERY_PATH
                        && input.layout().has(it.from())
                        && plan.input().rows() > MANY_SEARCHES)
            .findFirst()
            .<Physical>map(
                search ->
                    new Physical.Group(
                        Physical.Exchange.by(
                            input.by(List.of(search.from()), List.of()), input.node()),
                        new Reduction.Range(0, Long.MAX_VALUE, null),
                        assembler.caption("Rows of each start")))
            .orElse(input.node());
  }

  private Physical iterate(Physical blocks, Move.Repeat repeat, Layout given, List<Move> after) {
    Move.Send away = requireNonNull(repeat.away());
    List<Move> round =
        new ArrayList<>(
            List.of(
                new Move.Receive(away.cargo()),
                new Move.Repeat(
                    repeat.stretch(),
                    repeat.closes(),
                    repeat.toLabels(),
                    repeat.budget(),
                    away,
                    true)));
    round.addAll(after);
    int id = assembler.newId();
    return new Physical.Iteration(
        id,
        blocks,
        null,
        repeat.stretch().bounds().max(),
        assembler.then(
            new Physical.Delivery(new Physical.LastRound(id)),
            new Stage.Traverse(given, round),
            "Traverse"),
        assembler.caption("Iterate while paths cross tasks"));
  }
}
