package io.cypherflow.lowering;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;
import static java.util.Objects.requireNonNull;

import io.cypherflow.Morphism;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.Layout;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.flow.Flows;
import io.cypherflow.flow.Loop;
import io.cypherflow.flow.RowKey;
import io.cypherflow.plan.Operator.Expand;
import io.cypherflow.plan.Operator.Goal;
import io.cypherflow.plan.Operator.Join;
import io.cypherflow.plan.Operator.JoinKind;
import io.cypherflow.plan.Operator.JoinStrategy;
import io.cypherflow.query.Column;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.Variable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Type;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.util.Collector;

/**
 * Searches from each distinct start, and keeps only the first visits of each vertex. The visits are
 * rows of a bulk iteration, which can spill, as a delta iteration's solution set cannot.
 *
 * <p>A visit is a {@link Walks walk} anchored at its start. For one shortest path it keeps all its
 * ids. For all shortest paths it keeps its last step, and a second pass walks those steps back from
 * the targets. For reachability it keeps its start and first edge, to tell a cycle from going back
 * and forth over one edge.
 */
record BreadthFirstSearch(Expand expand, Layout steps, long budget) implements Serializable {
  private static final Variable START = new Variable(-10, "start", Type.VERTEX);
  private static final Variable END = new Variable(-11, "end", Type.VERTEX);
  private static final Variable EDGE = new Variable(-12, "edge", Type.EDGE);
  private static final Variable BEFORE = new Variable(-13, "before", Type.VERTEX);

  DataSet<byte[]> lower(Rows input, DataSet<byte[]> stepRows, Layout output, String name) {
    List<Variable> from = List.of(expand.from());
    DataSet<byte[]> starts =
        Flows.flatMap(
            Aggregations.distinct(input, from, Layout.of(from), "Distinct starts"),
            "Start visits",
            () -> (row, out) -> out.collect(Walks.start(row, 0, 0, new byte[0])));
    int max = expand.bounds().max();
    DataSet<byte[]> visits =
        max == 0 ? starts : Loop.run(starts, stepRows, max, name, last -> round(last, stepRows));
    return expand.goal() == Goal.ALL_SHORTEST_PATHS
        ? walkBack(input, visits, output)
        : joinBack(input, visits, output);
  }

  private static Flows.Keyed byEnds(DataSet<byte[]> visits) {
    return new Flows.Keyed(visits, RowKey.range(Walks.END, 2 * ID_ENTRY));
  }

  private boolean findsCycles() {
    return expand.goal() == Goal.REACHABILITY && expand.bounds().min() > 0;
  }

  private boolean mindsFirstEdge() {
    return findsCycles() && expand.morphisms().edges() == Morphism.ISO;
  }

  private DataSet<byte[]> round(DataSet<byte[]> visits, DataSet<byte[]> stepRows) {

    DataSet<byte[]> arrivals =
        Flows.join(
            new Flows.Keyed(Loop.active(visits), RowKey.range(Walks.END, ID_ENTRY)),
            new Rows(stepRows, steps).by(List.of(expand.chain().get(0)), List.of()),
            false,
            expand.strategy(),
            "Step",
            this::stepper);
    DataSet<byte[]> earlier =
        Flows.flatMap(
            visits, "Earlier visits", () -> (visit, out) -> out.collect(Loop.settled(visit)));
    Flows.Keyed both = byEnds(arrivals.union(earlier));
    return expand.goal() == Goal.ALL_SHORTEST_PATHS
        ? Flows.group(
            both, Loop.settledFirst(), "Keep first steps", () -> BreadthFirstSearch::keepAllFirst)
        : Flows.group(both, null, "Keep first visits", () -> this::keepFirst);
  }

  private Flows.PairHandler stepper() {
    int edge = steps.entry(expand.chain().get(1));
    int[] edgeAndEnd = {edge, steps.entry(expand.chain().get(2))};
    int[] onlyEnd = {edgeAndEnd[1]};
    BinaryOperator<byte[]> withFailure = Walks.takingOnFailures(steps, expand.failure());
    return (visit, stepOrNull, out) -> {
      byte[] step = requireNonNull(stepOrNull);
      int count = Walks.count(visit);
      byte[] next;
      if (expand.goal() == Goal.SHORTEST_PATH || count == 1) {
        next = Walks.extend(visit, 0, count, step, edgeAndEnd);
      } else if (expand.goal() == Goal.ALL_SHORTEST_PATHS) {
        next = Walks.extend(visit, count - 1, 1, step, edgeAndEnd);
      } else if (!mindsFirstEdge() || !Embeddings.sameId(visit, Walks.id(1), step, edge + 1)) {
        next = Walks.extend(visit, 0, 2, step, onlyEnd);
      } else {
        return;
      }
      out.collect(withFailure.apply(next, step));
    };
  }

  /** Passes one vertex's earlier visits, or else all its arrivals, of which one goes on. */
  private static void keepAllFirst(Iterable<byte[]> visits, Collector<byte[]> out) {
    boolean visited = false;
    boolean arrived = false;
    for (byte[] visit : visits) {
      visited |= visit[0] == Loop.SETTLED;
      if (visit[0] == Loop.SETTLED || !visited) {
        out.collect(arrived ? Loop.settled(visit) : visit);
        arrived = true;
      }
    }
  }

  /** Passes one vertex's earlier visits, and those of its arrivals that tell something new. */
  private void keepFirst(Iterable<byte[]> visits, Collector<byte[]> out) {
    List<byte[]> kept = new ArrayList<>();
    List<byte[]> arrivals = new ArrayList<>();
    for (byte[] visit : visits) {
      if (visit[0] == Loop.SETTLED) {
        out.collect(visit);
        if (Walks.steps(visit) > 0 || !findsCycles()) {
          kept.add(visit);
        }
      } else if (isNew(visit, arrivals)) {
        arrivals.add(visit);
      } else if (expand.goal() == Goal.SHORTEST_PATH
          && Arrays.compare(visit, arrivals.get(0)) < 0) {
        // Any would do, but every run should pick the same.
        arrivals.set(0, visit);
      }
    }

    for (byte[] arrival : arrivals) {
      if (isNew(arrival, kept)) {
        kept.add(arrival);
        out.collect(Walks.endsAtAnchor(arrival) ? Loop.settled(arrival) : arrival);
      }
    }
  }

  /** Two different first edges are enough: whichever edge leads home, one of them is another. */
  private boolean isNew(byte[] visit, List<byte[]> known) {
    return known.isEmpty()
        || (mindsFirstEdge()
            && known.size() == 1
            && !Embeddings.sameId(visit, Walks.id(1), known.get(0), Walks.id(1)));
  }

  private DataSet<byte[]> joinBack(Rows input, DataSet<byte[]> visits, Layout output) {
    Set<Column> columns = new LinkedHashSet<>(List.of(expand.from(), expand.to()));
    List<Variable> keys =
        columns.stream().map(Column::variable).filter(input.layout()::has).toList();
    boolean cycle = columns.size() == 1;
    boolean wantsPath = output.has(expand.path());
    if (wantsPath) {
      columns.add(expand.path());
    }
    Stream.ofNullable(expand.failure()).forEach(columns::add);
    Layout found = Layout.of(columns);
    DataSet<byte[]> ends =
        Flows.group(
            byEnds(visits),
            null,
            "One row for each end",
            () -> {
              Inputs inputs = new Inputs();
              Cell from = inputs.addCell(expand.from());
              Cell to = cycle ? new Cell() : inputs.addCell(expand.to());
              Cell path = inputs.addCell(expand.path());
              Consumer<byte[]> failure = Walks.supplyFailure(inputs, expand.failure());
              RowWriter writer = inputs.writer(found);
              return (group, out) -> {
                for (byte[] visit : group) {
                  if (Walks.steps(visit) >= expand.bounds().min()
                      && (!cycle || Walks.endsAtAnchor(visit))) {
                    failure.accept(visit);
                    from.set(Walks.vertex(visit, Walks.ANCHOR));
                    to.set(Walks.vertex(visit, Walks.END));
                    path.set(wantsPath ? Walks.path(visit, expand.backwards()) : null);
                    out.collect(writer.write());
                    return;
                  }
                }
              };
            });
    return Joins.join(
        input,
        new Rows(ends, found),
        Join.on(JoinKind.INNER, keys, false),
        output,
        "Join the ends found");
  }

  private DataSet<byte[]> walkBack(Rows input, DataSet<byte[]> visits, Layout output) {
    DataSet<byte[]> lastSteps =
        Flows.flatMap(
            visits,
            "Last steps",
            () ->
                (visit, out) -> {
                  if (Walks.steps(visit) > 0) {
                    ByteSink row = new ByteSink().write(visit, Walks.END, 2 * ID_ENTRY);
                    row.writeByte(1).write(visit, Walks.id(1), Embeddings.ID_BYTES);
                    row.writeByte(1).write(visit, Walks.id(0), Embeddings.ID_BYTES);
                    if (expand.failure() != null) {
                      row.writeSized(ValueCodec.REFERENCES.encode(Walks.failure(visit)));
                    }
                    out.collect(row.toArray());
                  }
                });
    // Each step back comes nearer to the start, so nothing can repeat.
    Expand back =
        new Expand(
            expand.to(),
            expand.from(),
            expand.path(),
            expand.failure(),
            List.of(END, EDGE, BEFORE),
            !expand.backwards(),
            expand.bounds(),
            Goal.EVERY_PATH,
            new Morphisms(Morphism.HOMO, Morphism.HOMO),
            JoinStrategy.SORT_MERGE);
    Layout layout =
        Layout.of(
            Stream.of(END, START, EDGE, BEFORE, expand.failure())
                .filter(Objects::nonNull)
                .toList());
    return new PathEnumeration(back, input.layout(), layout, START, budget)
        .lower(input.data(), lastSteps, output, "Walk back");
  }
}
