package io.cypherflow.functions;

import io.cypherflow.CypherDuration;
import io.cypherflow.values.Arithmetic;
import io.cypherflow.values.Counts;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The state of each {@link Aggregator}. */
final class AggregateStates {
  /** A float times this has a square that cannot overflow, and a power of two changes no digit. */
  static final double SHRINK = 0x1p-600;

  private AggregateStates() {}

  private static Number number(String user, @Nullable Object value) {
    if (value instanceof Number number) {
      return number;
    }
    throw Errors.expected(user, "a number", value);
  }

  static final class Count implements Accumulator {
    private long count;

    @Override
    public void add(Object value, @Nullable Object extra) {
      count++;
    }

    @Override
    public void add(Object value, @Nullable Object extra, long times) {
      count = Counts.add(count, times);
    }

    @Override
    public Object state() {
      return count;
    }

    @Override
    public void merge(Object state) {
      count = Counts.add(count, (Long) state);
    }

    @Override
    public Object result() {
      return Counts.checked(count);
    }
  }

  /** Integers are summed in 128 bits, so that overflow does not depend on the order of the rows. */
  static final class Sum implements Accumulator {
    private final boolean average;
    private long count;
    private long low;
    private long wraps;

    /** The sum of the floats or of the durations. */
    private @Nullable Object others;

    /** The floats' sum once more, for an average of those whose sum overflows. */
    private double shrunk;

    Sum(boolean average) {
      this.average = average;
    }

    @Override
    public void add(Object value, @Nullable Object extra) {
      count++;
      if (value instanceof Long integer) {
        addInteger(integer);
      } else {
        shrunk += value instanceof Double real ? real * SHRINK : 0;
        addOther(
            value instanceof CypherDuration ? value : number(average ? "avg()" : "sum()", value));
      }
    }

    @Override
    public void add(Object value, @Nullable Object extra, long times) {
      if (value instanceof Long integer) {
        count = Counts.checked(Counts.add(count, times));
        addInteger(integer * times);
        // The low half was added as a signed number, so the high half makes up for its sign.
        wraps += Math.multiplyHigh(integer, times) + (integer * times < 0 ? 1 : 0);
      } else {
        Accumulator.super.add(value, extra, times);
      }
    }

    private void addInteger(long value) {
      long sum = low + value;
      if (((low ^ sum) & (value ^ sum)) < 0) {
        wraps += Long.signum(value);
      }
      low = sum;
    }

    private void addOther(@Nullable Object value) {
      if (value != null) {
        others = others == null ? value : Arithmetic.add(others, value);
      }
    }

    @Override
    public Object state() {
      return Arrays.asList(count, low, wraps, others, shrunk);
    }

    @Override
    public void merge(Object state) {
      List<@Nullable Object> parts = Values.list(state);
      count += (Long) parts.get(0);
      addInteger((Long) parts.get(1));
      wraps += (Long) parts.get(2);
      addOther(parts.get(3));
      shrunk += (Double) parts.get(4);
    }

    @Override
    public @Nullable Object result() {
      if (others == null && !average) {
        if (wraps != 0) {
          throw Errors.arithmetic("sum() overflows the range of an integer");
        }
        return low;
      } else if (average && others instanceof Double real && !Double.isFinite(real)) {
        return shrunk / count / SHRINK;
      }
      double integers = wraps * 0x1p64 + low;
      Object total =
          others == null
              ? (Object) integers
              : integers == 0 ? others : Arithmetic.add(others, integers);
      return !average ? total : count == 0 ? null : withDays(Arithmetic.divide(total, count));
    }

    /** In Neo4j the hours of an average carry over into days, unless they are negative. */
    private static @Nullable Object withDays(@Nullable Object mean) {
      if (!(mean instanceof CypherDuration duration) || duration.time().isNegative()) {
        return mean;
      }
      long days = duration.time().toDays();
      return Arithmetic.add(duration, new CypherDuration(0, days, Duration.ofDays(-days)));
    }
  }

  static final class Extreme implements Accumulator {
    private final boolean greatest;
    private @Nullable Object best;

    Extreme(boolean greatest) {
      this.greatest = greatest;
    }

    @Override
    public void add(Object value, @Nullable Object extra, long times) {
      add(value, extra);
    }

    @Override
    public void add(Object value, @Nullable Object extra) {
      if (best == null || OrderKey.compare(value, best) * (greatest ? 1 : -1) > 0) {
        best = value;
      }
    }

    @Override
    public @Nullable Object state() {
      return best;
    }

    @Override
    public void merge(Object state) {
      add(state, null);
    }

    @Override
    public @Nullable Object result() {
      return best;
    }
  }

  static final class Collect implements Accumulator {
    private final List<@Nullable Object> items = new ArrayList<>();

    /** One for each item, or none if the rows have no order. */
    private final List<@Nullable Object> orderKeys = new ArrayList<>();

    @Override
    public void add(Object value, @Nullable Object extra) {
      Limits.checkList(items.size() + 1L);
      items.add(value);
      if (extra != null) {
        orderKeys.add(extra);
      }
    }

    @Override
    public Object state() {
      return List.of(items, orderKeys);
    }

    @Override
    public void merge(Object state) {
      items.addAll(Values.list(Values.list(state).get(0)));
      Limits.checkList(items.size());
      orderKeys.addAll(Values.list(Values.list(state).get(1)));
    }

    @Override
    public Object result() {
      if (orderKeys.isEmpty()) {
        return items;
      }
      return IntStream.range(0, items.size())
          .boxed()
          .sorted((a, b) -> OrderKey.compare(orderKeys.get(a), orderKeys.get(b)))
          .map(items::get)
          .toList();
    }
  }

  static final class Deviation implements Accumulator {
    private final boolean sample;
    private final Spread plain = new Spread();

    /** For values whose squares overflow. */
    private final Spread shrunk = new Spread();

    Deviation(boolean sample) {
      this.sample = sample;
    }

    @Override
    public void add(Object value, @Nullable Object extra) {
      double number = number("A standard deviation", value).doubleValue();
      plain.include(1, number, 0);
      shrunk.include(1, number * SHRINK, 0);
    }

    @Override
    public @Nullable Object state() {
      return plain.count == 0
          ? null
          : List.of(plain.count, plain.mean, plain.squares, shrunk.mean, shrunk.squares);
    }

    @Override
    public void merge(Object state) {
      List<@Nullable Object> parts = Values.list(state);
      plain.include((Double) parts.get(0), (Double) parts.get(1), (Double) parts.get(2));
      shrunk.include((Double) parts.get(0), (Double) parts.get(3), (Double) parts.get(4));
    }

    @Override
    public @Nullable Object result() {
      double degrees = sample ? plain.count - 1 : plain.count;
      if (plain.count < 2) {
        return plain.count == 0 ? null : (Object) 0.0;
      }
      return Double.isFinite(plain.squares)
          ? Math.sqrt(plain.squares / degrees)
          : Math.sqrt(shrunk.squares / degrees) / SHRINK;
    }
  }

  /** Chan's pairwise update, which stays accurate where a sum of squares would cancel out. */
  private static final class Spread {
    private double count;
    private double mean;

    /** Of the distances from the mean. */
    private double squares;

    void include(double otherCount, double otherMean, double otherSquares) {
      double total = count + otherCount;
      double shift = otherMean - mean;
      squares += otherSquares + shift * count * shift * otherCount / total;
      mean += shift * otherCount / total;
      count = total;
    }
  }

  static final class Percentile implements Accumulator {
    private final boolean interpolate;
    private final List<Number> numbers = new ArrayList<>();
    private double fraction;

    Percentile(boolean interpolate) {
      this.interpolate = interpolate;
    }

    @Override
    public void add(Object value, @Nullable Object extra) {
      fraction = number("A percentile", extra).doubleValue();
      if (!(fraction >= 0 && fraction <= 1)) {
        throw Errors.argument("A percentile must be from 0.0 to 1.0, but is " + extra);
      }
      numbers.add(number("A percentile", value));
    }

    @Override
    public @Nullable Object state() {
      return numbers.isEmpty() ? null : List.of(fraction, numbers);
    }

    @Override
    public void merge(Object state) {
      List<@Nullable Object> parts = Values.list(state);
      Values.list(parts.get(1)).forEach(value -> add(value, parts.get(0)));
    }

    /** Integers alone sort many times faster as primitives. */
    private void sort() {
      long[] integers = new long[numbers.size()];
      for (int i = 0; i < integers.length; i++) {
        if (!(numbers.get(i) instanceof Long integer)) {
          numbers.sort(OrderKey::compare);
          return;
        }
        integers[i] = integer;
      }
      Arrays.sort(integers);
      for (int i = 0; i < integers.length; i++) {
        numbers.set(i, integers[i]);
      }
    }

    @Override
    public @Nullable Object result() {
      if (numbers.isEmpty()) {
        return null;
      }
      sort();
      if (!interpolate) {
        return numbers.get(Math.max(0, (int) Math.ceil(fraction * numbers.size()) - 1));
      }
      double rank = fraction * (numbers.size() - 1);
      if (rank == Math.floor(rank)) {
        return numbers.get((int) rank);
      }
      double below = numbers.get((int) rank).doubleValue();
      double above = numbers.get((int) Math.ceil(rank)).doubleValue();
      double share = rank - Math.floor(rank);
      return Double.isFinite(above - below)
          ? below + (above - below) * share
          : below * (1 - share) + above * share;
    }
  }
}
