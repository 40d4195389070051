package io.cypherflow.traversal;

import io.cypherflow.path.Stepper;
import io.cypherflow.physical.Move;
import io.cypherflow.plan.Hop;
import io.cypherflow.stored.Runs;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Counts;
import io.cypherflow.values.Kind;
import java.nio.IntBuffer;
import org.jspecify.annotations.Nullable;

/** Takes the edges of one hop. As the last move it counts them, from degrees where it can. */
final class Follower implements Mover {
  private final int[] numbers;
  private final Runs runs;
  private final Mover next;
  private final int from;
  private final int to;
  private final int edge;
  private final int[] unlikeEdges;
  private final int[] unlikeVertices;
  private final boolean closes;
  private final boolean directed;
  private final boolean stopsAtFirst;
  private final boolean usesDegrees;

  /** The slot of the vertex whose neighbours are marked. */
  private final int anchor;

  private final @Nullable Marks marks;

  /** What runs for a neighbour that is not marked, if the next move forbids the marked ones. */
  private final @Nullable Mover unmarked;

  private final boolean edgeIsUsed;

  /** Whether anything can depend on which of the current run's edges is taken. */
  private boolean needsEdge;

  @SuppressWarnings("ReferenceEquality")
  Follower(Move.Follow move, Frame frame, Mover next, boolean stopsAtFirst) {
    Hop hop = move.hop();
    this.numbers = frame.numbers;
    this.runs = frame.store.runs(hop);
    this.next = next;
    this.stopsAtFirst = stopsAtFirst;
    from = frame.slot(hop.from());
    to = frame.slot(hop.to());
    edge = frame.slot(hop.edge().edge());
    unlikeEdges = slots(move, Kind.EDGE, frame);
    unlikeVertices = slots(move, Kind.VERTEX, frame);
    closes = move.closes();
    directed = hop.edge().directed();
    usesDegrees = next == END && !closes && unlikeVertices.length == 0;
    Hop meets = closes ? hop : move.meets();
    anchor = meets == null ? from : frame.slot(meets.from());
    marks = meets == null ? null : new Marks(frame.store.runs(meets));
    unmarked = !closes && next instanceof Negation negation ? negation.next() : null;
    edgeIsUsed = frame.isUsed(hop.edge().edge());
  }

  static int[] slots(Move.Follow move, Kind kind, Frame frame) {
    return move.unlike().stream().filter(it -> it.type().is(kind)).mapToInt(frame::slot).toArray();
  }

  @Override
  public long run() {
    int vertex = numbers[from];
    if (closes && marks != null && marks.prepare(vertex, 1) && !marks.mayHave(numbers[to])) {
      return 0;
    }
    Cancellation.check();
    long count = 0;
    for (runs.openTo(vertex, closes ? numbers[to] : -1);
        runs.next() && !(stopsAtFirst && count > 0); ) {
      needsEdge = edgeIsUsed || mayRepeatEdge(vertex);
      count =
          Counts.add(
              count, closes ? takeTo(numbers[to]) : usesDegrees ? degree(vertex) : takeAll());
    }
    return count;
  }

  @Override
  public void prefetch(int slot, IntBuffer vertices, int start, int end) {
    if (slot == from && !closes) {
      runs.prefetch(vertices, start, end, !usesDegrees);
    }
  }

  private long takeAll() {
    IntBuffer neighbours = runs.neighbours();
    int end = runs.end;
    Marks filter = marks != null && marks.prepare(numbers[anchor], end - runs.start) ? marks : null;
    long count = 0;
    if (filter != null && unmarked == null && filter.areFewerThan(end - runs.start)) {
      for (int i = 0, listed = filter.list(); i < listed; i++) {
        count = Counts.add(count, takeTo(filter.listed(i)));
      }
      return count;
    }
    for (int at = runs.start; at < end && !(stopsAtFirst && count > 0); at++) {
      if ((at - runs.start) % Runs.PREFETCHED == 0 && at + 2 < end && !stopsAtFirst) {
        next.prefetch(to, neighbours, at, Math.min(end, at + Runs.PREFETCHED));
      }
      int neighbour = neighbours.get(at);
      Mover then = filter == null || filter.mayHave(neighbour) ? next : unmarked;
      if (then != null) {
        count = Counts.add(count, take(at, neighbour, then));
      }
    }
    return count;
  }

  /** The run's edges to one neighbour. */
  private long takeTo(int neighbour) {
    long count = 0;
    for (int at = runs.find(neighbour); runs.leadsTo(at, neighbour); at++) {
      count = Counts.add(count, take(at, neighbour, next));
    }
    return count;
  }

  @SuppressWarnings("ReferenceEquality")
  private long take(int at, int neighbour, Mover then) {
    int[] match = numbers;
    int vertex = match[from];
    // A loop is in both of its vertex's lists, and matches once.
    if (!directed && !runs.outgoing && neighbour == vertex) {
      return 0;
    }
    for (int other : unlikeVertices) {
      if (match[other] == neighbour) {
        return 0;
      }
    }
    if (needsEdge) {
      Frame.setEdge(match, edge, runs, at, vertex, neighbour);
      for (int other : unlikeEdges) {
        if (Stepper.isSameEdge(match, edge, match, other)) {
          return 0;
        }
      }
    }
    match[to] = neighbour;
    return then == END ? 1 : then.run();
  }

  private boolean mayRepeatEdge(int vertex) {
    for (int other : unlikeEdges) {
      if (isInList(other, vertex)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the edge in a slot is in the list that the run is a part of. */
  private boolean isInList(int other, int vertex) {
    return numbers[other + Frame.TABLE] == runs.table
        && numbers[other + (runs.outgoing ? Frame.SOURCE : Frame.TARGET)] == vertex;
  }

  /** The run's length, less the few edges in it that must not match. */
  private long degree(int vertex) {
    int count = runs.end - runs.start;
    boolean skipsLoops = !directed && !runs.outgoing;
    if (skipsLoops) {
      count -= runs.find(vertex + 1) - runs.find(vertex);
    }
    for (int i = 0; i < unlikeEdges.length; i++) {
      int other = unlikeEdges[i];
      int source = numbers[other + Frame.SOURCE];
      int target = numbers[other + Frame.TARGET];
      if (isInList(other, vertex)
          && !(skipsLoops && source == target)
          && isFirstOfItsEdge(i)
          && runs.has(runs.outgoing ? target : source, numbers[other + Frame.PLACE])) {
        count--;
      }
    }
    return count;
  }

  private boolean isFirstOfItsEdge(int index) {
    for (int i = 0; i < index; i++) {
      if (Stepper.isSameEdge(numbers, unlikeEdges[i], numbers, unlikeEdges[index])) {
        return false;
      }
    }
    return true;
  }
}
