package io.cypherflow.path;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;
import static java.util.Objects.requireNonNull;

import io.cypherflow.Morphism;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.PairKernel;
import io.cypherflow.physical.Expansion;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;

/**
 * The kernels of a search, which keeps only the first visits of each vertex from each start.
 *
 * <p>A visit is a {@link Walks walk} anchored at its start. For one shortest path it keeps all its
 * ids. For all shortest paths it keeps its last step, and a second pass walks those steps back from
 * the targets. For reachability it keeps its start and first edge, to tell a cycle from going back
 * and forth over one edge.
 */
public final class BreadthFirstSearch {
  private final Expansion search;
  private final Expand expand;
  private final boolean findsCycles;
  private final boolean mindsFirstEdge;

  public BreadthFirstSearch(Expansion search) {
    this.search = search;
    this.expand = search.expand();
    this.findsCycles = expand.goal() == Goal.REACHABILITY && expand.bounds().min() > 0;
    this.mindsFirstEdge = findsCycles && expand.morphisms().edges() == Morphism.ISO;
  }

  /** Takes rows that are only a start. */
  public static Kernel start() {
    return (row, out) -> out.collect(Walks.start(row, 0, 0, new byte[0]));
  }

  public static Kernel settle() {
    return (visit, out) -> out.collect(Walks.settled(visit));
  }

  public PairKernel step() {
    int edge = search.steps().entry(expand.chain().get(1));
    int[] edgeAndEnd = {edge, search.steps().entry(expand.chain().get(2))};
    int[] onlyEnd = {edgeAndEnd[1]};
    BinaryOperator<byte[]> withFailure = Walks.takingOnFailures(search.steps(), expand.failure());
    return (visit, stepOrNull, out) -> {
      byte[] step = requireNonNull(stepOrNull);
      int count = Walks.count(visit);
      byte[] next;
      if (expand.goal() == Goal.SHORTEST_PATH || count == 1) {
        next = Walks.extend(visit, 0, count, step, edgeAndEnd);
      } else if (expand.goal() == Goal.ALL_SHORTEST_PATHS) {
        next = Walks.extend(visit, count - 1, 1, step, edgeAndEnd);
      } else if (!mindsFirstEdge || !Embeddings.sameId(visit, Walks.id(1), step, edge + 1)) {
        next = Walks.extend(visit, 0, 2, step, onlyEnd);
      } else {
        return;
      }
      out.collect(withFailure.apply(next, step));
    };
  }

  /**
   * Takes all visits of one vertex from one start. For all shortest paths, the settled ones must
   * come first.
   */
  public GroupKernel keepFirstVisits() {
    return expand.goal() == Goal.ALL_SHORTEST_PATHS
        ? BreadthFirstSearch::keepAllFirst
        : this::keepFirst;
  }

  /** Passes the earlier visits, or else all arrivals, of which one goes on. */
  private static void keepAllFirst(Iterable<byte[]> visits, Output out) {
    boolean visited = false;
    boolean arrived = false;
    for (byte[] visit : visits) {
      visited |= !Walks.isActive(visit);
      if (!Walks.isActive(visit) || !visited) {
        out.collect(arrived ? Walks.settled(visit) : visit);
        arrived = true;
      }
    }
  }

  /** Passes the earlier visits, and those of the arrivals that tell something new. */
  private void keepFirst(Iterable<byte[]> visits, Output out) {
    List<byte[]> kept = new ArrayList<>();
    List<byte[]> arrivals = new ArrayList<>();
    for (byte[] visit : visits) {
      if (!Walks.isActive(visit)) {
        out.collect(visit);
        if (Walks.steps(visit) > 0 || !findsCycles) {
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
        out.collect(Walks.endsAtAnchor(arrival) ? Walks.settled(arrival) : arrival);
      }
    }
  }

  /** Two different first edges are enough: whichever edge leads home, one of them is another. */
  private boolean isNew(byte[] visit, List<byte[]> known) {
    return known.isEmpty()
        || (mindsFirstEdge
            && known.size() == 1
            && !Embeddings.sameId(visit, Walks.id(1), known.get(0), Walks.id(1)));
  }

  /** Takes all visits of one vertex from one start, and gives a row if one is a result. */
  public GroupKernel endsFound() {
    boolean cycle = expand.from().equals(expand.to());
    boolean wantsPath = search.output().has(expand.path());
    Inputs inputs = new Inputs();
    Cell from = inputs.addCell(expand.from());
    Cell to = cycle ? new Cell() : inputs.addCell(expand.to());
    Cell path = inputs.addCell(expand.path());
    Consumer<byte[]> failure = Walks.supplyFailure(inputs, expand.failure());
    RowWriter writer = inputs.writer(search.output());
    return (visits, out) -> {
      for (byte[] visit : visits) {
        if (Walks.steps(visit) >= expand.bounds().min() && (!cycle || Walks.endsAtAnchor(visit))) {
          failure.accept(visit);
          from.set(Walks.vertex(visit, Walks.ANCHOR));
          to.set(Walks.vertex(visit, Walks.END));
          path.set(wantsPath ? Walks.path(visit, expand.backwards()) : null);
          out.collect(writer.write());
          return;
        }
      }
    };
  }

  /**
   * Gives a row of each visit's end, start, last edge and the vertex before, and of its failure if
   * it can have one.
   */
  public Kernel takeLastSteps() {
    return (visit, out) -> {
      if (Walks.steps(visit) > 0) {
        ByteSink row = new ByteSink().write(visit, Walks.END, 2 * ID_ENTRY);
        row.writeByte(1).write(visit, Walks.id(1), Embeddings.ID_BYTES);
        row.writeByte(1).write(visit, Walks.id(0), Embeddings.ID_BYTES);
        if (expand.failure() != null) {
          row.writeSized(ValueCodec.REFERENCES.encode(Walks.failure(visit)));
        }
        out.collect(row.toArray());
      }
    };
  }
}
