package io.cypherflow.traversal;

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

  /** The neighbours of the vertex in this slot are the only far ends that can match. */
  private final int anchor;

  private final @Nullable Marks marks;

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
  }

  private static int[] slots(Move.Follow move, Kind kind, Frame frame) {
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
    for (runs.open(vertex); runs.next() && !(stopsAtFirst && count > 0); ) {
      count =
          Counts.add(
              count, closes ? takeTo(numbers[to]) : usesDegrees ? degree(vertex) : takeAll());
    }
    return count;
  }

  private long takeAll() {
    IntBuffer neighbours = runs.neighbours();
    int end = runs.end;
    Marks filter = marks != null && marks.prepare(numbers[anchor], end - runs.start) ? marks : null;
    long count = 0;
    if (filter != null && filter.areFewerThan(end - runs.start)) {
      for (int i = 0, listed = filter.list(); i < listed; i++) {
        count = Counts.add(count, takeTo(filter.listed(i)));
      }
      return count;
    }
    for (int at = runs.start; at < end; at++) {
      int neighbour = neighbours.get(at);
      if (filter == null || filter.mayHave(neighbour)) {
        count = Counts.add(count, take(at, neighbour));
        if (stopsAtFirst && count > 0) {
          break;
        }
      }
    }
    return count;
  }

  /** The run's edges to one neighbour. */
  private long takeTo(int neighbour) {
    IntBuffer neighbours = runs.neighbours();
    long count = 0;
    for (int at = Runs.lowerBound(neighbours, runs.start, runs.end, neighbour);
        at < runs.end && neighbours.get(at) == neighbour;
        at++) {
      count = Counts.add(count, take(at, neighbour));
    }
    return count;
  }

  private long take(int at, int neighbour) {
    int[] match = numbers;
    int vertex = match[from];
    boolean outgoing = runs.outgoing;
    // A loop is in both of its vertex's lists, and matches once.
    if (!directed && !outgoing && neighbour == vertex) {
      return 0;
    }
    for (int other : unlikeVertices) {
      if (match[other] == neighbour) {
        return 0;
      }
    }
    match[edge + Frame.TABLE] = runs.table;
    match[edge + Frame.SOURCE] = outgoing ? vertex : neighbour;
    match[edge + Frame.PLACE] = runs.place(at);
    match[edge + Frame.TARGET] = outgoing ? neighbour : vertex;
    for (int other : unlikeEdges) {
      if (Frame.isSameEdge(match, edge, match, other)) {
        return 0;
      }
    }
    match[to] = neighbour;
    return next.run();
  }

  /** The run's length, less the few edges in it that must not match. */
  private long degree(int vertex) {
    int count = runs.end - runs.start;
    boolean skipsLoops = !directed && !runs.outgoing;
    if (skipsLoops) {
      IntBuffer neighbours = runs.neighbours();
      count -=
          Runs.lowerBound(neighbours, runs.start, runs.end, vertex + 1)
              - Runs.lowerBound(neighbours, runs.start, runs.end, vertex);
    }
    for (int i = 0; i < unlikeEdges.length; i++) {
      int other = unlikeEdges[i];
      int source = numbers[other + Frame.SOURCE];
      int target = numbers[other + Frame.TARGET];
      if (numbers[other + Frame.TABLE] == runs.table
          && (runs.outgoing ? source : target) == vertex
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
      if (Frame.isSameEdge(numbers, unlikeEdges[i], numbers, unlikeEdges[index])) {
        return false;
      }
    }
    return true;
  }
}
