package io.cypherflow.assembly;

import io.cypherflow.physical.GraphResultPlan;
import io.cypherflow.physical.GraphResultPlan.Members;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.PhysicalChecker;
import io.cypherflow.physical.ReadCosts;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.Optimization;
import io.cypherflow.planner.Planner;
import io.cypherflow.planner.QueryPlan;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Construction;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Plans one graph for each row of a query. */
public final class GraphResultPlanner {
  /** The most elements to broadcast, over all tasks together. */
  private static final double MAX_BROADCAST_MEMBERS = 16e6;

  private GraphResultPlanner() {}

  public static GraphResultPlan plan(
      Construction construction, Planner.Settings settings, ReadCosts source) {
    CheckedQuery query = construction.query();
    List<Variable> bound = construction.carried();
    QueryPlan logical =
        Planner.planReferences(
            query,
            Stream.concat(bound.stream(), construction.propertiesByElement().values().stream())
                .toList(),
            settings);
    PhysicalPlanner planner = new PhysicalPlanner(logical, source);
    Assembler assembler = planner.assembler();
    Rows rows = planner.plan(logical.root());
    Layout layout = rows.layout();
    Physical restored = rows.node();
    if (!query.clauses().isEmpty() && query.clauses().get(0) instanceof Clause.EachGraph each) {
      restored =
          assembler.then(restored, new Stage.RestoreIds(layout, each.graph()), "Restore ids");
    }
    Physical.Branch matches =
        new Physical.Branch(
            assembler.newId(),
            assembler.then(restored, new Stage.NameMatches(), "Name each match"));
    assert PhysicalChecker.isSound(matches);

    boolean few =
        logical.uses(Optimization.BROADCAST)
            && logical.estimated()
            && logical.root().rows() * logical.outputs().size() * settings.parallelism()
                <= MAX_BROADCAST_MEMBERS;
    // After WITH or grouping, a row may hold an edge without its ends.
    boolean lacksEnds =
        !holdsWholeMatches(query) && bound.stream().anyMatch(it -> it.type().mayHold(Kind.EDGE));
    Function<Kind, Physical> gather =
        kind ->
            assembler.then(
                matches, new Stage.GatherMembers(layout, bound, kind), "Elements of each match");
    return new GraphResultPlan(
        construction,
        matches,
        layout,
        new Members(
            Kind.VERTEX,
            gather.apply(Kind.VERTEX),
            lacksEnds ? Labels.any() : BoundLabels.of(query, Kind.VERTEX),
            few,
            lacksEnds),
        new Members(
            Kind.EDGE, gather.apply(Kind.EDGE), BoundLabels.of(query, Kind.EDGE), few, false));
  }

  private static boolean holdsWholeMatches(CheckedQuery query) {
    return query.clauses().stream()
        .allMatch(
            clause ->
                clause instanceof Clause.Match match
                    ? query.bound().containsAll(match.graph().variables())
                    : clause instanceof Clause.Let let
                        && let.bindings().keySet().stream()
                            .noneMatch(it -> it.type().mayHoldElements()));
  }
}
