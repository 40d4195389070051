package io.cypherflow.traversal;

import io.cypherflow.embedding.Batch;
import io.cypherflow.physical.Move;
import io.cypherflow.plan.Hop;
import io.cypherflow.query.Variable;
import io.cypherflow.stored.EdgeBatch;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Counts;
import io.cypherflow.values.Kind;
import java.util.Collection;

/**
 * Takes the edges of one hop for a batch of matches, where all that it finds are listed. A {@link
 * Follower} is for the hops that count, intersect or stop at their first edge.
 */
final class BatchedFollower extends BatchedMover {
  private final EdgeBatch edges;
  private final MatchBuffer longer;
  private final Mover next;
  private final boolean optional;
  private final boolean directed;
  private final int from;
  private final int to;
  private final int edge;
  private final boolean keepsEnd;
  private final boolean keepsEdge;
  private final int[] unlikeEdges;
  private final int[] unlikeVertices;

  /** For an optional hop: the match that each row extends, and its edge or {@link Frame#NULL}. */
  private int[] owners = {};

  private int[] taken = {};

  /** The first match that has no row yet. */
  private int unanswered;

  /** How many edges it reads at a time. It doubles, since most traversals are small. */
  private int most = 16;

  /**
   * Takes the elements that are needed of those that are bound before it, and after it.
   *
   * @param optional whether a match without an edge goes on with nulls
   */
  BatchedFollower(
      Move.Follow move,
      boolean optional,
      Frame frame,
      Collection<Variable> before,
      Collection<Variable> after,
      Mover next) {
    super(frame, before);
    Hop hop = move.hop();
    this.optional = optional;
    this.next = next;
    edges = frame.store.runs(hop).inBatches();
    longer = new MatchBuffer(frame, after);
    directed = hop.edge().directed();
    from = frame.slot(hop.from());
    to = frame.slot(hop.to());
    edge = frame.slot(hop.edge().edge());
    keepsEnd = after.contains(hop.to());
    keepsEdge = after.contains(hop.edge().edge());
    unlikeEdges = Follower.slots(move, Kind.EDGE, frame);
    unlikeVertices = Follower.slots(move, Kind.VERTEX, frame);
  }

  @Override
  long process() {
    long count = 0;
    unanswered = 0;
    for (edges.open(matches.slot(from), matches.size()); edges.hasNext(); ) {
      Cancellation.check();
      int found = edges.next(most);
      most = found == most ? Math.min(Batch.ROWS, 2 * most) : most;
      if (!directed || unlikeEdges.length + unlikeVertices.length > 0) {
        found = edges.retain(found, this::isAllowed);
      }
      count = Counts.add(count, optional ? extendOrPad(found, 0) : extend(found));
    }
    return optional ? Counts.add(count, extendOrPad(0, matches.size())) : count;
  }

  private boolean isAllowed(int found) {
    int match = edges.owners[found];
    int neighbour = edges.neighbours[found];
    // A loop is in both of its vertex's lists, and matches once.
    if (!directed && neighbour == matches.slot(from)[match] && !edges.isOutgoing(found)) {
      return false;
    }
    for (int other : unlikeVertices) {
      if (matches.slot(other)[match] == neighbour) {
        return false;
      }
    }
    for (int other : unlikeEdges) {
      int source = matches.slot(other + Frame.SOURCE)[match];
      // The first test settles nearly all, and reads nothing of the edge but its far end.
      if ((source == neighbour || matches.slot(other + Frame.TARGET)[match] == neighbour)
          && source == edges.source(found)
          && matches.slot(other + Frame.TABLE)[match] == edges.table(found)
          && matches.slot(other + Frame.PLACE)[match] == edges.place(found)) {
        return false;
      }
    }
    return true;
  }

  private long extend(int found) {
    longer.select(matches, edges.owners, found);
    if (keepsEnd) {
      System.arraycopy(edges.neighbours, 0, longer.slot(to), 0, found);
    }
    for (int i = 0; keepsEdge && i < found; i++) {
      longer.setEdge(edge, i, edges, i);
    }
    return next.runEach(longer);
  }

  /** Also gives nulls to each match without an edge, up to the last edge's or up to a place. */
  private long extendOrPad(int found, int until) {
    if (owners.length < most + matches.size()) {
      owners = new int[most + 2 * matches.size()];
      taken = new int[owners.length];
    }
    int rows = 0;
    for (int i = 0; i <= found; i++) {
      for (int end = i < found ? edges.owners[i] : until; unanswered < end; rows++) {
        owners[rows] = unanswered++;
        taken[rows] = Frame.NULL;
      }
      if (i < found) {
        unanswered = edges.owners[i] + 1;
        owners[rows] = edges.owners[i];
        taken[rows++] = i;
      }
    }
    longer.select(matches, owners, rows);
    for (int row = 0; keepsEnd && row < rows; row++) {
      longer.slot(to)[row] = taken[row] == Frame.NULL ? Frame.NULL : edges.neighbours[taken[row]];
    }
    for (int row = 0; keepsEdge && row < rows; row++) {
      if (taken[row] == Frame.NULL) {
        longer.slot(edge)[row] = Frame.NULL;
      } else {
        longer.setEdge(edge, row, edges, taken[row]);
      }
    }
    return next.runEach(longer);
  }
}
