package io.cypherflow.traversal;

import static java.util.Objects.requireNonNull;

import io.cypherflow.eval.Cell;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.physical.Move;
import io.cypherflow.plan.Cutoff;
import io.cypherflow.query.Expressions;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Counts;
import io.cypherflow.values.OrderKey;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Turns a match into a row, with the count of the moves after it. */
final class Emitter implements Mover {
  private final Move.Emit move;
  private final Frame frame;
  private final Mover next;
  private final @Nullable Cell count;
  private final RowWriter writer;
  private final @Nullable Cutoff cutoff;
  private final Evaluator key;

  /** The sort keys of the best rows so far, which may be null. */
  private final PriorityQueue<Optional<Object>> worstFirst;

  /** Null for as long as rows are passed on singly. */
  private @Nullable MatchBatcher batches;

  Emitter(Move.Emit move, Frame frame, Mover next) {
    this.move = move;
    Inputs inputs = frame.reading(move.reads());
    this.frame = frame;
    this.next = next;
    count = move.count() == null ? null : inputs.addCell(move.count());
    writer = inputs.writer(move.output());
    cutoff = move.cutoff();
    key = inputs.compile(cutoff == null ? Expressions.NULL : cutoff.key());
    Comparator<Optional<Object>> ascending =
        (a, b) -> OrderKey.compare(a.orElse(null), b.orElse(null));
    worstFirst =
        new PriorityQueue<>(
            cutoff != null && cutoff.descending() ? ascending : ascending.reversed());
  }

  @Override
  public long run() {
    long matches = Counts.multiply(frame.weight, next.run());
    if (matches == 0 || (cutoff != null && isBeaten(cutoff.rows()))) {
      return matches;
    } else if (batches == null && frame.out.prefersBatches()) {
      batches = new MatchBatcher(move, frame);
    }
    if (batches != null) {
      for (long left = count == null ? matches : 1; left > 0; left--) {
        batches.add(matches);
      }
      return matches;
    } else if (count != null) {
      count.set(matches);
    }
    byte[] row = writer.write();
    for (long left = count == null ? matches : 1; left > 0; left--) {
      Cancellation.check();
      frame.out.collect(row);
    }
    return matches;
  }

  /** The batches, once there are any, if each match only has to be added to them. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable MatchBatcher onlyGathering() {
    return next == END && cutoff == null && batches != null && batches.needsOnlyNumbers()
        ? batches
        : null;
  }

  @Override
  public long runEach(int[] numbers, int slot, int from, int to) {
    numbers[slot] = from;
    long first = run();
    MatchBatcher gathering = onlyGathering();
    if (gathering == null) {
      return Counts.add(first, Mover.super.runEach(numbers, slot, from + 1, to));
    }
    gathering.addVertices(slot, from + 1, to);
    return (long) to - from;
  }

  @Override
  public long runEach(MatchBuffer matches) {
    MatchBatcher gathering = onlyGathering();
    if (gathering == null || (count == null && !matches.areSingle())) {
      return Mover.super.runEach(matches);
    }
    gathering.addAll(matches);
    // Nothing reads the count of the moves before an emit.
    return matches.size();
  }

  void finish() {
    if (batches != null) {
      batches.flush();
    }
  }

  /** A tie is not, since later keys decide it. */
  private boolean isBeaten(long wanted) {
    Optional<Object> own = Optional.ofNullable(key.evaluate());
    if (worstFirst.size() == wanted) {
      int order = requireNonNull(worstFirst.comparator()).compare(own, worstFirst.element());
      if (order <= 0) {
        return order < 0;
      }
      worstFirst.remove();
    }
    worstFirst.add(own);
    return false;
  }
}
