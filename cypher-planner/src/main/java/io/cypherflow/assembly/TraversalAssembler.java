package io.cypherflow.assembly;

import static java.util.Objects.requireNonNull;

import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Move;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.Plan;
import io.cypherflow.planner.QueryPlan;
import io.cypherflow.route.Route;
import io.cypherflow.route.RoutePlanner;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Wires the fragments of a traversal. A path that crosses tasks takes one round of an iteration
 * each time.
 */
record TraversalAssembler(Assembler assembler, QueryPlan query) {

  Physical traverse(Plan plan, @Nullable Rows input, Layout output) {
    Layout given = input == null ? Layout.of(List.of()) : input.layout();
    LogicalOperator.Traverse traverse = (LogicalOperator.Traverse) plan.operator();
    Move.Emit emit = new Move.Emit(output, traverse.count(), traverse.cutoff());
    Route route =
        RoutePlanner.plan(plan, given, input != null && input.node().isInOneTask(), emit, query);
    Physical rows =
        input == null
            ? new Physical.Work(
                route.items(),
                assembler.caption(
                    route.items() == 1 ? "All vertices" : route.items() + " ranges of vertices"))
            : byStartOfSearch(plan, input);
    for (int i = 0; i < route.fragments().size(); i++) {
      List<Move> fragment = route.fragments().get(i);
      boolean last = i == route.fragments().size() - 1;
      rows =
          Assembler.then(
              i == 0 ? rows : new Physical.Delivery(rows),
              new Stage.Traverse(given, fragment, assembler.lossy),
              last ? assembler.caption(plan, "", output) : assembler.caption("Traverse"));
      for (Move move : fragment) {
        if (move instanceof Move.Walk walk
            && walk.away() != null
            && walk.varLength().bounds().max() > 1) {
          rows =
              iterate(
                  rows, walk, given, fragment.subList(fragment.indexOf(move) + 1, fragment.size()));
        }
      }
    }
    return rows;
  }

  private Physical byStartOfSearch(Plan plan, Rows input) {
    return ((LogicalOperator.Traverse) plan.operator())
        .patterns().stream()
            .flatMap(pattern -> pattern.varLengths().stream())
            .filter(it -> it.goal() != Goal.EVERY_PATH && input.layout().has(it.from()))
            .findFirst()
            .map(it -> SearchAssembler.byCentre(assembler, input, plan.input().rows(), it))
            .orElse(input.node());
  }

  private Physical iterate(Physical blocks, Move.Walk walk, Layout given, List<Move> after) {
    Move.Send away = requireNonNull(walk.away());
    List<Move> round =
        new ArrayList<>(
            List.of(
                new Move.Receive(away.payload()),
                new Move.Walk(
                    walk.varLength(), walk.closes(), walk.toLabels(), walk.budget(), away, true)));
    round.addAll(after);
    int id = assembler.newId();
    return new Physical.Iteration(
        id,
        blocks,
        null,
        walk.varLength().bounds().max(),
        assembler.then(
            new Physical.Delivery(new Physical.LastRound(id)),
            new Stage.Traverse(given, round, assembler.lossy),
            "Traverse"),
        assembler.caption("Iterate while paths cross tasks"));
  }
}
