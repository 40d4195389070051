package io.cypherflow.path;

import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.plan.Guard;
import io.cypherflow.values.Comparisons;
import io.cypherflow.values.Comparisons.Order;
import io.cypherflow.values.Thresholds;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives only the steps that continue a {@link Guard.Trend}. It sorts a vertex's steps by the
 * property when it first comes there, so that later visits look at none that it would refuse. That
 * finds the benchmark's rings over twice as fast as a check of each step.
 *
 * <pre>after a step at 5, of those at   9 7 5 4 2   it gives   9 7</pre>
 */
final class TrendStepper extends Stepper {
  /** A longer list is read in parts, anew on each visit. */
  private static final int PART = (int) Math.max(2, Thresholds.lowered(4096));

  private static final int MOST_KEPT = (int) Math.max(PART, Thresholds.lowered(1 << 19));
  private static final int SLOTS = 1 << 16;

  /** A slot has one more than its vertex, the range of its steps, and their highest rank. */
  private static final int SLOT = 4;

  @SuppressWarnings("ArrayRecordComponent") // Only sorted, never tested for equality.
  private record Entry(int[] hops, int rank, @Nullable Object value) {}

  /**
   * What all cursors of a task remember, in few arrays, since a visit's time goes into its cache
   * misses. Full arrays are replaced and never overwritten, as a cursor may still read them.
   */
  private static final class Kept {
    final int[] slots = new int[SLOTS * SLOT];

    /** Each step's rank and then its hops. A vertex's highest rank comes first. */
    int[] steps = {};

    @Nullable Object[] values = {};
    int size;

    void makeRoom(int count, int width) {
      if (size + count > MOST_KEPT) {
        Arrays.fill(slots, 0);
        size = 0;
        steps = new int[count * width];
        values = new Object[count];
      } else if (size + count > values.length) {
        values = Arrays.copyOf(values, Math.min(MOST_KEPT, 2 * (size + count)));
        steps = Arrays.copyOf(steps, values.length * width);
      }
    }
  }

  private final Stepper source;
  private final Guard.Trend trend;
  private final Evaluator property;
  private final Kept kept;

  private int[] steps = {};
  private @Nullable Object[] values = {};
  private int at;
  private int end;
  private boolean hasMoreParts;
  private @Nullable TrendStepper previous;
  private int rank;

  /** The source must give the same steps whenever it opens the same vertex. */
  TrendStepper(Stepper source, Guard.Trend trend, Inputs inputs) {
    this(source.copy(), trend, inputs.compile(trend.property()), new Kept());
  }

  private TrendStepper(Stepper source, Guard.Trend trend, Evaluator property, Kept kept) {
    super(source.hops.length / HOP);
    this.source = source;
    this.trend = trend;
    this.property = property;
    this.kept = kept;
  }

  @Override
  public Stepper copy() {
    return new TrendStepper(source.copy(), trend, property, kept);
  }

  @Override
  public void open(int vertex) {
    open(vertex, null);
  }

  @Override
  public void openAfter(Stepper step) {
    open(step.to, (TrendStepper) step);
  }

  private void open(int vertex, @Nullable TrendStepper last) {
    previous = last;
    int[] slots = kept.slots;
    int slot = (vertex & (SLOTS - 1)) * SLOT;
    if (slots[slot] == vertex + 1) {
      steps = kept.steps;
      values = kept.values;
      at = slots[slot + 1];
      end = last != null && slots[slot + 3] < last.rank ? at : slots[slot + 2];
      hasMoreParts = false;
      return;
    }
    source.open(vertex);
    readPart();
    if (!hasMoreParts) {
      slots[slot] = vertex + 1;
      slots[slot + 1] = at;
      slots[slot + 2] = end;
      slots[slot + 3] = at < end ? steps[at * width()] : 0;
    }
  }

  private int width() {
    return 1 + hops.length;
  }

  private void readPart() {
    List<Entry> part = new ArrayList<>();
    while (part.size() < PART && source.next()) {
      source.bind();
      Object value = property.evaluate();
      part.add(new Entry(source.hops.clone(), rank(value), value));
    }
    part.sort((first, second) -> Integer.compare(second.rank, first.rank));
    hasMoreParts = part.size() == PART;
    kept.makeRoom(part.size(), width());
    steps = kept.steps;
    values = kept.values;
    at = kept.size;
    for (Entry entry : part) {
      steps[kept.size * width()] = entry.rank;
      System.arraycopy(entry.hops, 0, steps, kept.size * width() + 1, hops.length);
      values[kept.size++] = entry.value;
    }
    end = kept.size;
  }

  /** Never less for a value that can follow. Where two are equal, the values decide. */
  private int rank(@Nullable Object value) {
    // The sum makes the two zeros one.
    int bits = Float.floatToIntBits((float) (trend.rises() ? size(value) : -size(value)) + 0f);
    return bits < 0 ? bits ^ Integer.MAX_VALUE : bits;
  }

  /** Never less for a greater value. Between values that do not compare, any order will do. */
  private static double size(@Nullable Object value) {
    if (value instanceof Number number) {
      return number.doubleValue();
    } else if (value instanceof ZonedDateTime time) {
      return (double) time.toEpochSecond();
    } else if (value instanceof LocalDateTime time) {
      return (double) time.toEpochSecond(ZoneOffset.UTC);
    }
    return value instanceof LocalDate date ? (double) date.toEpochDay() : 0;
  }

  @Override
  public boolean next() {
    TrendStepper last = previous;
    while (true) {
      int place = at * width();
      if (at < end && (last == null || steps[place] >= last.rank)) {
        rank = steps[place];
        at++;
        if (last == null || rank > last.rank || follows(last.values[last.at - 1], values[at - 1])) {
          for (int i = 0; i < hops.length; i++) {
            hops[i] = steps[place + 1 + i];
          }
          to = hops[hops.length - 1];
          return true;
        }
      } else if (hasMoreParts) {
        readPart();
      } else {
        return false;
      }
    }
  }

  private boolean follows(@Nullable Object earlier, @Nullable Object later) {
    Order order = Comparisons.compare(earlier, later);
    return order == (trend.rises() ? Order.LESS : Order.GREATER)
        || (order == Order.EQUAL && !trend.strictly());
  }

  /** The trend is all that its guard tests, so no expression reads a step. */
  @Override
  public void bind() {
    throw new IllegalStateException("A sorted step cannot be read");
  }

  @Override
  public long degree(int vertex) {
    return source.degree(vertex);
  }
}
