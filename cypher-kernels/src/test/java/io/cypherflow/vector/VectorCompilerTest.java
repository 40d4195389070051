package io.cypherflow.vector;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherException;
import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Type;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/**
 * Whatever the loops over arrays give must be what the evaluator of a single row gives, also for an
 * error.
 */
class VectorCompilerTest {
  private static final List<Variable> COLUMNS =
      List.of(
          new Variable(1, "a", Type.DATA),
          new Variable(2, "b", Type.DATA),
          new Variable(3, "c", Type.DATA));
  private static final List<List<Object>> POOLS =
      List.of(
          List.of(0L, 1L, -1L, 7L, 100L),
          Arrays.asList(1L, Long.MAX_VALUE, Long.MIN_VALUE, (1L << 53) + 1, null),
          Arrays.asList(1.0, -0.0, 0L, Double.NaN, 0x1p53, 2.5, null),
          Arrays.asList(
              "", "a", "ab", "é😀", "abcdefghij", "abcdefghijklmnopqrs", "abcdefghik", null),
          Arrays.asList(true, false, null),
          Arrays.asList(1L, "a", true, List.of(1L), LocalDate.EPOCH));
  private static final List<String> SIGNS =
      List.of(
          "+",
          "-",
          "*",
          "/",
          "%",
          "=",
          "<>",
          "<",
          "<=",
          ">",
          ">=",
          "STARTS WITH",
          "ENDS WITH",
          "CONTAINS");

  private static <T> T pick(Random random, List<T> all) {
    return all.get(random.nextInt(all.size()));
  }

  private static Expr expression(Random random, int depth) {
    if (depth == 0) {
      return pick(random, COLUMNS);
    }
    Supplier<Expr> part = () -> expression(random, random.nextInt(depth));
    Function<ScalarFunction, Expr> unary =
        function -> new Expr.Call(function, List.of(part.get()), Type.DATA);
    return switch (random.nextInt(10)) {
      case 0 ->
          new Expr.Logic(
              pick(random, List.of(Syntax.Connective.values())), List.of(part.get(), part.get()));
      case 1 -> new Expr.Case(List.of(part.get(), part.get(), part.get()), Type.DATA);
      case 2 ->
          unary.apply(
              pick(
                  random,
                  List.of(Operators.NOT, Operators.IS_NULL, ListFunctions.SIZE, Operators.NEGATE)));
      case 3 -> new Expr.Call(ListFunctions.COALESCE, List.of(part.get(), part.get()), Type.DATA);
      default ->
          new Expr.Call(
              Operators.binary(pick(random, SIGNS)), List.of(part.get(), part.get()), Type.DATA);
    };
  }

  private static String outcome(Supplier<Stream<Object>> values) {
    try {
      return values.get().map(Literals::of).toList().toString();
    } catch (CypherException e) {
      return "an error";
    }
  }

  @Property(seed = "1", tries = 6000)
  void agreesWithTheGeneralPath(@ForAll long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Expr plain = expression(random, 1 + random.nextInt(3));
    Expr expr =
        random.nextInt(8) > 0
            ? plain
            : Expressions.call(
                Operators.ORDER_KEY,
                Expressions.constant(List.of(true, false)),
                plain,
                COLUMNS.get(0));
    int size = 1 + random.nextInt(5);
    ColumnVector[] vectors = ColumnVector.many(COLUMNS.size());
    List<Object> pool = pick(random, POOLS);
    for (ColumnVector vector : vectors) {
      pool = random.nextInt(3) == 0 ? pick(random, POOLS) : pool;
      for (int row = 0; row < size; row++) {
        vector.addValue(pick(random, pool), ValueCodec.REFERENCES);
      }
    }
    Batch batch = new Batch(0, vectors, size);
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(Layout.of(COLUMNS));
    Evaluator general = inputs.compile(expr);
    UnaryOperator<Object> printable =
        value -> value instanceof byte[] key ? HexFormat.of().formatHex(key) : value;
    String expected =
        outcome(
            () ->
                IntStream.range(0, size)
                    .mapToObj(
                        row -> {
                          current.set(batch.row(row, new ByteSink()));
                          return printable.apply(general.evaluate());
                        }));
    assertThat(
            outcome(
                () ->
                    IntStream.range(0, size)
                        .mapToObj(new VectorCompiler(COLUMNS).compile(expr).evaluate(batch)::get)
                        .map(printable)))
        .as("%s", expr)
        .isEqualTo(expected);
  }

  @Test
  void largeValuesAreComputedForAFewRowsAtATime() {
    ColumnVector numbers = new ColumnVector();
    LongStream.range(0, 300).forEach(number -> numbers.add(ColumnVector.INTEGER, number));
    String text = "x".repeat(200_000);
    VectorEvaluator joined =
        new VectorCompiler(COLUMNS.subList(0, 1))
            .compile(
                Expressions.call(
                    Operators.binary("+"), Expressions.constant(text), COLUMNS.get(0)));
    List<String> ends = new ArrayList<>();
    new Batch(0, new ColumnVector[] {numbers}, numbers.size())
        .inSlices(
            slice -> {
              ColumnVector values = joined.evaluate(slice);
              assertThat(values.bytes()).isLessThan(8L * Batch.BYTES);
              return () ->
                  IntStream.range(0, slice.size())
                      .forEach(
                          row -> ends.add(((String) values.get(row)).substring(text.length())));
            });
    assertThat(ends).isEqualTo(IntStream.range(0, 300).mapToObj(String::valueOf).toList());
  }
}
