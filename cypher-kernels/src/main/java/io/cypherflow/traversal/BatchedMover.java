package io.cypherflow.traversal;

import io.cypherflow.embedding.Batch;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Counts;
import java.util.Collection;

/**
 * A move that lets matches wait, and then handles them a batch at a time.
 *
 * <p>So a call of {@link #run} counts nothing, or the results of many matches. That is right only
 * where the moves before it just add the counts up, and end with {@link #flush}.
 */
abstract class BatchedMover implements Mover {
  final MatchBuffer matches;
  private final Frame frame;

  /** It starts small and doubles, so that a limit behind it is not kept waiting. */
  private int capacity = 1;

  /** Takes the elements that it or a later move needs of those that are bound. */
  BatchedMover(Frame frame, Collection<Variable> needed) {
    this.frame = frame;
    matches = new MatchBuffer(frame, needed);
  }

  /** Runs this move and the later ones for all {@link #matches}, and gives their count. */
  abstract long process();

  @Override
  public final long run() {
    matches.add(frame.weight);
    return flushIfFull();
  }

  @Override
  public final long runEach(int[] numbers, int slot, int from, int to) {
    long count = 0;
    for (int first = from, taken; first < to; first += taken) {
      taken = Math.min(to - first, capacity - matches.size());
      matches.addVertices(slot, first, taken);
      count = Counts.add(count, flushIfFull());
    }
    return count;
  }

  @Override
  public final long runEach(MatchBuffer more) {
    long count = matches.size() + more.size() > Batch.ROWS ? flush() : 0;
    matches.addAll(more);
    return Counts.add(count, flushIfFull());
  }

  private long flushIfFull() {
    return matches.size() < capacity ? 0 : flush();
  }

  final long flush() {
    if (matches.size() == 0) {
      return 0;
    }
    capacity = Math.min(Batch.ROWS, 2 * capacity);
    // The moves before this one are in the middle of their loops.
    int[] numbers = frame.numbers.clone();
    long weight = frame.weight;
    long count = process();
    matches.clear();
    System.arraycopy(numbers, 0, frame.numbers, 0, numbers.length);
    frame.weight = weight;
    return count;
  }
}
