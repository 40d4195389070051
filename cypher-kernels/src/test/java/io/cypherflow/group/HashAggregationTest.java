package io.cypherflow.group;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherException;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.functions.Accumulator;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Literals;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs the phases for several tasks by hand, and compares them with one accumulator for each group.
 */
class HashAggregationTest {
  private static final Variable KEY = new Variable(1, "key", Type.DATA);
  private static final Variable VALUE = new Variable(2, "value", Type.DATA);
  private static final Variable RESULT = new Variable(3, "result", Type.DATA);
  private static final Layout INPUT = Layout.of(List.of(KEY, VALUE));
  private static final int TASKS = 3;

  private static final List<Object> KEYS =
      Arrays.asList(
          1L,
          1.0,
          0L,
          -0.0,
          null,
          Double.NaN,
          "",
          "a",
          "a\0",
          "abcdefghijklmnopq",
          true,
          List.of(1L),
          List.of(1.0),
          Long.MAX_VALUE,
          0x1p63);
  private static final List<Object> VALUES =
      Arrays.asList(1L, 2L, -3L, null, 0.5, Long.MAX_VALUE, Long.MIN_VALUE);

  private static Kernel kernel(
      Stage.Aggregate.Phase phase, Aggregator aggregator, boolean distinct) {
    List<Expr> arguments =
        aggregator.arity() == 1 ? List.of(VALUE) : List.of(VALUE, Expressions.constant(0.5));
    LogicalOperator.Aggregate aggregate =
        new LogicalOperator.Aggregate(
            List.of(),
            List.of(KEY),
            Map.of(RESULT, new Expr.Aggregation(aggregator, distinct, arguments)));
    return HashAggregation.of(
        new Stage.Aggregate(
            phase, aggregate, INPUT, Layout.of(List.of(KEY, RESULT)), 2 * TASKS, null, false));
  }

  private static byte[] row(Object key, Object value) {
    return new ByteSink()
        .writeSized(ValueCodec.REFERENCES.encode(key))
        .writeSized(ValueCodec.REFERENCES.encode(value))
        .toArray();
  }

  private static List<byte[]> inTasks(
      List<byte[]> input, IntUnaryOperator owner, Supplier<Kernel> kernels) {
    List<byte[]> output = new ArrayList<>();
    List<Kernel> tasks = Stream.generate(kernels).limit(TASKS).toList();
    IntStream.range(0, input.size())
        .forEach(i -> tasks.get(owner.applyAsInt(i) % TASKS).handle(input.get(i), output::add));
    tasks.forEach(task -> task.finish(output::add));
    return output;
  }

  private static List<byte[]> aggregate(
      List<byte[]> rows, Aggregator aggregator, boolean distinct, boolean whole) {
    if (whole) {
      return inTasks(rows, i -> 0, () -> kernel(Stage.Aggregate.Phase.WHOLE, aggregator, distinct));
    }
    List<byte[]> blocks =
        inTasks(rows, i -> i, () -> kernel(Stage.Aggregate.Phase.PARTIAL, aggregator, distinct));
    for (Stage.Aggregate.Phase phase :
        List.of(Stage.Aggregate.Phase.DISTINCT, Stage.Aggregate.Phase.FINAL)) {
      List<byte[]> sent = blocks;
      blocks =
          inTasks(
              sent,
              i -> GroupBlocks.partitionOf(sent.get(i)),
              () -> kernel(phase, aggregator, distinct));
    }
    return blocks;
  }

  private static Map<Object, Object> results(List<byte[]> rows) {
    Map<Object, Object> results = new TreeMap<>(OrderKey::compare);
    for (byte[] row : rows) {
      ByteSource in = new ByteSource(row, 0);
      results.put(ValueCodec.decode(in.readSized()), ValueCodec.decode(in.readSized()));
    }
    assertThat(results).hasSameSizeAs(rows);
    return results;
  }

  /** Lists have no order here, and a sum of floats rounds by its order. */
  private static String outcome(Supplier<Collection<Object>> results) {
    try {
      return results.get().stream()
          .map(
              it ->
                  it instanceof List<?> items
                      ? Literals.of(items.stream().sorted(OrderKey::compare).toList())
                      : it instanceof Double real
                          ? String.format(Locale.ROOT, "%.6e", real)
                          : Literals.of(it))
          .toList()
          .toString();
    } catch (CypherException e) {
      return e.getMessage();
    }
  }

  @Property(seed = "1", tries = 1500)
  void agreesWithOneAccumulatorForEachGroup(
      @ForAll long seed,
      @ForAll Aggregator aggregator,
      @ForAll boolean distinct,
      @ForAll boolean whole) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int pool = 1 + random.nextInt(aggregator.name().startsWith("ST_DEV") ? 5 : VALUES.size());
    List<byte[]> rows = new ArrayList<>();
    Map<Object, Accumulator> groups = new TreeMap<>(OrderKey::compare);
    Set<Object> seen = new TreeSet<>(OrderKey::compare);
    for (int left = 1 + random.nextInt(60); left > 0; left--) {
      Object key = KEYS.get(random.nextInt(KEYS.size()));
      Object value = VALUES.get(random.nextInt(pool));
      rows.add(row(key, value));
      Accumulator group = groups.computeIfAbsent(key, unused -> aggregator.start());
      if (value != null && (seen.add(Arrays.asList(key, value)) || !distinct)) {
        group.add(value, aggregator.arity() == 1 ? null : 0.5);
      }
    }
    assertThat(outcome(() -> results(aggregate(rows, aggregator, distinct, whole)).values()))
        .isEqualTo(outcome(() -> groups.values().stream().map(Accumulator::result).toList()));
  }

  /** Long keys overflow every table, while one key has a third of all rows. */
  @ParameterizedTest
  @CsvSource({
    "SUM, false, false",
    "SUM, true, true",
    "COLLECT, false, true",
    "COLLECT, true, false"
  })
  void groupsThatDoNotFitComeOutOnceAndWhole(
      Aggregator aggregator, boolean distinct, boolean whole) {
    int keys = 25_000;
    List<byte[]> rows = new ArrayList<>();
    for (long i = 0; i < 3 * keys; i++) {
      rows.add(
          i < keys
              ? row("hub", i)
              : row(i % keys + "x".repeat(2000), i % keys == 0 ? null : i / keys));
    }
    Map<Object, Object> results = results(aggregate(rows, aggregator, distinct, whole));
    results.replaceAll(
        (key, result) ->
            result instanceof List<?> items
                ? items.stream().mapToLong(Long.class::cast).sum()
                : result);
    assertThat(results.remove("hub")).isEqualTo((keys - 1L) * keys / 2);
    assertThat(results.remove(0 + "x".repeat(2000))).isEqualTo(0L);
    assertThat(results.values()).hasSize(keys - 1).containsOnly(3L);
  }
}
