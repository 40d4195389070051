package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.Trait.CHECKS_LATE;
import static io.cypherflow.functions.ScalarFunction.Trait.INFIX;
import static io.cypherflow.functions.ScalarFunction.Trait.NEVER_FAILS;
import static io.cypherflow.functions.ScalarFunction.Trait.SEES_NULL;
import static io.cypherflow.functions.ScalarFunction.function;
import static io.cypherflow.values.Type.ANY;
import static io.cypherflow.values.Type.BOOLEAN;
import static io.cypherflow.values.Type.INTEGER;
import static io.cypherflow.values.Type.NUMBER;

import io.cypherflow.CypherDuration;
import io.cypherflow.CypherPoint;
import io.cypherflow.Element;
import io.cypherflow.temporal.TemporalFields;
import io.cypherflow.values.Arithmetic;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Comparisons;
import io.cypherflow.values.Comparisons.Order;
import io.cypherflow.values.Durations;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Limits;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Points;
import io.cypherflow.values.Type;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The functions that have a syntax of their own. */
public final class Operators {
  private static final Type AMOUNT = NUMBER.or(Type.DURATION);

  public static final ScalarFunction EQUAL = test("=", a -> Comparisons.equal(a.get(0), a.get(1)));
  public static final ScalarFunction NOT_EQUAL =
      test("<>", a -> not(Comparisons.equal(a.get(0), a.get(1))));
  public static final ScalarFunction LESS = comparison("<", Order.LESS, Order.LESS);
  public static final ScalarFunction AT_MOST = comparison("<=", Order.LESS, Order.EQUAL);
  public static final ScalarFunction GREATER = comparison(">", Order.GREATER, Order.GREATER);
  public static final ScalarFunction AT_LEAST = comparison(">=", Order.GREATER, Order.EQUAL);
  public static final ScalarFunction IN =
      function("IN", ANY, Type.LIST)
          .with(INFIX, SEES_NULL, NEVER_FAILS)
          .gives(BOOLEAN)
          .as(a -> a.orNull(1) == null ? null : Comparisons.contains(a.list(1), a.orNull(0)));
  public static final ScalarFunction NOT =
      function("NOT", BOOLEAN).with(NEVER_FAILS).gives(BOOLEAN).as(a -> !(Boolean) a.get(0));
  public static final ScalarFunction IS_NULL =
      function("isNull", ANY)
          .with(SEES_NULL, NEVER_FAILS)
          .gives(BOOLEAN)
          .as(a -> a.orNull(0) == null);
  public static final ScalarFunction NEGATE =
      function("-", AMOUNT).typed(types -> types.get(0)).as(a -> Arithmetic.negate(a.get(0)));
  public static final ScalarFunction UNARY_PLUS =
      function("+", AMOUNT).with(NEVER_FAILS).typed(types -> types.get(0)).as(a -> a.get(0));

  public static final ScalarFunction LIST =
      function("list")
          .more(ANY)
          .with(SEES_NULL, NEVER_FAILS)
          .typed(types -> Type.listOf(Type.union(types)))
          .as(Arguments::all);

  /** Takes the list of keys, then a value for each. */
  public static final ScalarFunction MAP =
      function("map", Type.LIST)
          .more(ANY)
          .with(SEES_NULL, NEVER_FAILS)
          .typed(types -> Type.mapOf(Type.union(types.subList(1, types.size()))))
          .as(Operators::map);

  /** The entries of both maps. The second wins. */
  public static final ScalarFunction MERGE_MAPS =
      function("mergeMaps", Type.MAP, Type.MAP)
          .with(NEVER_FAILS)
          .typed(types -> Type.mapOf(types.get(0).item().or(types.get(1).item())))
          .as(Operators::mergeMaps);

  public static final ScalarFunction SUBSCRIPT =
      function("subscript", ANY, ANY)
          .typed(types -> types.get(0).item().or(fieldType(types.get(0))))
          .as(a -> subscript(a.get(0), a.get(1)));
  public static final ScalarFunction SLICE =
      function("slice", Type.LIST, INTEGER, INTEGER)
          .with(NEVER_FAILS, CHECKS_LATE)
          .typed(types -> Type.listOf(types.get(0).item()))
          .as(a -> slice(a.list(0), a.integer(1), a.integer(2)));

  /** Takes a list that says which keys descend, then the keys. Gives their {@link OrderKey}. */
  public static final ScalarFunction ORDER_KEY =
      function("orderKey", Type.LIST)
          .more(ANY)
          .with(SEES_NULL, NEVER_FAILS)
          .gives(Type.BYTES)
          .as(Operators::orderKey);

  private static final List<ScalarFunction> BINARY =
      List.of(
          EQUAL,
          NOT_EQUAL,
          LESS,
          AT_MOST,
          GREATER,
          AT_LEAST,
          IN,
          onStrings("STARTS WITH", a -> a.string(0).startsWith(a.string(1))),
          onStrings("ENDS WITH", a -> a.string(0).endsWith(a.string(1))),
          onStrings("CONTAINS", a -> a.string(0).contains(a.string(1))),
          function("=~", ANY, ANY).with(INFIX).gives(BOOLEAN).as(new RegexMatch()),
          function("+", ANY, ANY)
              .with(INFIX)
              .typed(Operators::sumType)
              .as(a -> Arithmetic.add(a.get(0), a.get(1))),
          function("||", Type.STRING.or(Type.LIST), Type.STRING.or(Type.LIST))
              .with(INFIX)
              .typed(Operators::sumType)
              .as(a -> Arithmetic.add(a.get(0), a.get(1))),
          arithmetic("-", AMOUNT.or(Type.INSTANT), a -> Arithmetic.subtract(a.get(0), a.get(1))),
          arithmetic("*", AMOUNT, a -> Arithmetic.multiply(a.get(0), a.get(1))),
          arithmetic("/", AMOUNT, a -> Arithmetic.divide(a.get(0), a.get(1))),
          arithmetic("%", NUMBER, a -> Arithmetic.modulo((Number) a.get(0), (Number) a.get(1))),
          function("^", NUMBER, NUMBER)
              .with(INFIX, NEVER_FAILS)
              .gives(Type.FLOAT)
              .as(a -> Math.pow(a.number(0), a.number(1))));

  private Operators() {}

  /** The operator that is written as the symbol, between its operands. */
  public static ScalarFunction binary(String symbol) {
    return BINARY.stream().filter(it -> it.name().equals(symbol)).findFirst().orElseThrow();
  }

  /** {@code owner.key}. An element must have been loaded with that property. */
  public static @Nullable Object property(Object owner, String key) {
    if (owner instanceof Element element) {
      return element.properties().get(key);
    } else if (owner instanceof Map<?, ?> map) {
      return map.get(key);
    } else if (owner instanceof Temporal time) {
      return TemporalFields.get(time, key);
    } else if (owner instanceof CypherDuration duration) {
      return Durations.field(duration, key);
    } else if (owner instanceof CypherPoint point) {
      return Points.field(point, key);
    }
    throw Errors.expected("`." + key + "`", "a node, relationship, map, time or duration", owner);
  }

  private static Type fieldType(Type owner) {
    return owner.isAlways(Type.LIST.or(Type.MAP)) ? Type.NULL : Type.DATA;
  }

  private static ScalarFunction test(String symbol, ScalarFunction.Body body) {
    return function(symbol, ANY, ANY).with(INFIX, NEVER_FAILS).gives(BOOLEAN).as(body);
  }

  private static ScalarFunction comparison(String symbol, Order either, Order or) {
    return test(
        symbol,
        a -> {
          Order order = Comparisons.compare(a.get(0), a.get(1));
          // Points and durations can be equal, but have no order.
          boolean unordered =
              either == or
                  && (a.get(0) instanceof CypherPoint || a.get(0) instanceof CypherDuration);
          return order == Order.UNKNOWN || unordered ? null : order == either || order == or;
        });
  }

  private static ScalarFunction onStrings(String symbol, ScalarFunction.Body body) {
    return test(
        symbol,
        a -> a.get(0) instanceof String && a.get(1) instanceof String ? body.apply(a) : null);
  }

  private static ScalarFunction arithmetic(String symbol, Type operand, ScalarFunction.Body body) {
    return function(symbol, operand, operand).with(INFIX).typed(Operators::numberType).as(body);
  }

  private static Type numberType(List<Type> operands) {
    Type both = Type.union(operands);
    return both.isAlways(NUMBER) ? both : Type.DATA;
  }

  private static Type sumType(List<Type> operands) {
    Type both = Type.union(operands);
    if (!both.mayBe(Kind.LIST)) {
      return both.is(Kind.STRING) ? both : numberType(operands);
    }
    Type items =
        Type.union(
            operands.stream().map(t -> t.is(Kind.LIST) ? t.item() : t.or(t.item())).toList());
    boolean list = operands.stream().anyMatch(type -> type.is(Kind.LIST));
    return list ? Type.listOf(items) : Type.listOf(items).or(Type.DATA);
  }

  private static @Nullable Boolean not(@Nullable Boolean value) {
    return value == null ? null : !value;
  }

  private static Object map(Arguments arguments) {
    List<@Nullable Object> keys = arguments.list(0);
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      map.put((String) keys.get(i), arguments.orNull(i + 1));
    }
    return map;
  }

  private static Object mergeMaps(Arguments arguments) {
    Map<String, @Nullable Object> merged = new LinkedHashMap<>(arguments.map(0));
    merged.putAll(arguments.map(1));
    return merged;
  }

  private static @Nullable Object subscript(Object owner, Object index) {
    if (owner instanceof List<?> list) {
      if (!(index instanceof Long position)) {
        throw Errors.expected("A list's index", "an integer", index);
      }
      long at = position < 0 ? position + list.size() : position;
      return at < 0 || at >= list.size() ? null : list.get((int) at);
    } else if (index instanceof String key) {
      return property(owner, key);
    }
    throw owner instanceof Map
        ? Errors.expected("A map's key", "a string", index)
        : Errors.expected("`[]`", "a list or a map", owner);
  }

  static Object slice(List<@Nullable Object> list, long from, long to) {
    int start = clamp(from, list.size());
    int end = Math.max(start, clamp(to, list.size()));
    Limits.checkList(end - start);
    return new ArrayList<>(list.subList(start, end));
  }

  private static int clamp(long index, int size) {
    return (int) Math.max(0, Math.min(size, index < 0 ? index + size : index));
  }

  private static Object orderKey(Arguments arguments) {
    ByteSink key = new ByteSink();
    for (int i = 1; i < arguments.count(); i++) {
      if (Boolean.TRUE.equals(arguments.list(0).get(i - 1))) {
        OrderKey.writeDescending(arguments.orNull(i), key);
      } else {
        OrderKey.write(arguments.orNull(i), key);
      }
    }
    return key.toArray();
  }
}
