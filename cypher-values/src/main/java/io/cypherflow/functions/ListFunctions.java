package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.Trait.NEVER_FAILS;
import static io.cypherflow.functions.ScalarFunction.Trait.SEES_NULL;
import static io.cypherflow.functions.ScalarFunction.function;
import static io.cypherflow.values.Type.ANY;
import static io.cypherflow.values.Type.LIST;
import static io.cypherflow.values.Type.STRING;

import io.cypherflow.CypherBytes;
import io.cypherflow.values.Comparisons;
import io.cypherflow.values.Errors;
import io.cypherflow.values.IntegerRange;
import io.cypherflow.values.Limits;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The functions on lists, and those that pick one of several values. */
public final class ListFunctions {

  public static final ScalarFunction SIZE =
      function("size", LIST.or(STRING).or(Type.BINARY))
          .with(NEVER_FAILS)
          .gives(Type.INTEGER)
          .as(a -> size(a.get(0)));
  public static final ScalarFunction TAIL =
      function("tail", LIST)
          .typed(types -> Type.listOf(types.get(0).item()))
          .as(a -> Operators.slice(a.list(0), 1, Long.MAX_VALUE));
  public static final ScalarFunction COALESCE =
      function("coalesce", ANY)
          .more(ANY)
          .with(SEES_NULL, NEVER_FAILS)
          .typed(Type::union)
          .as(a -> a.all().stream().filter(Objects::nonNull).findFirst().orElse(null));
  public static final ScalarFunction RANGE =
      function("range", ANY, ANY)
          .optional(ANY)
          .gives(Type.listOf(Type.INTEGER))
          .as(a -> IntegerRange.of(bound(a, 0), bound(a, 1), a.count() > 2 ? bound(a, 2) : 1));

  /** A number that keeps the items of one list together when rows have no other order. */
  public static final ScalarFunction FINGERPRINT =
      function("fingerprint", ANY)
          .with(NEVER_FAILS)
          .gives(Type.INTEGER)
          .as(a -> (long) Arrays.hashCode(OrderKey.of(a.get(0))));

  private ListFunctions() {}

  static List<ScalarFunction> all() {
    return List.of(
        SIZE,
        COALESCE,
        RANGE,
        item("head", a -> a.list(0).isEmpty() ? null : a.list(0).get(0)),
        item("last", a -> a.list(0).isEmpty() ? null : a.list(0).get(a.list(0).size() - 1)),
        TAIL,
        function("reverse", LIST.or(STRING))
            .typed(types -> types.get(0))
            .as(a -> reverse(a.get(0))),
        function("isEmpty", LIST.or(STRING).or(Type.MAP))
            .gives(Type.BOOLEAN)
            .as(a -> List.of("", List.of(), Map.of()).contains(a.get(0))),
        function("nullIf", ANY, ANY)
            .with(SEES_NULL, NEVER_FAILS)
            .typed(types -> types.get(0))
            .as(
                a ->
                    Boolean.TRUE.equals(Comparisons.equal(a.orNull(0), a.orNull(1)))
                        ? null
                        : a.orNull(0)));
  }

  private static ScalarFunction item(String name, ScalarFunction.Body body) {
    return function(name, LIST).with(NEVER_FAILS).typed(types -> types.get(0).item()).as(body);
  }

  private static long size(Object value) {
    if (value instanceof String text) {
      return StringFunctions.length(text);
    }
    return value instanceof CypherBytes bytes ? bytes.size() : Values.list(value).size();
  }

  private static Object reverse(Object value) {
    if (value instanceof String text) {
      return new StringBuilder(text).reverse().toString();
    }
    Limits.checkList(Values.list(value).size());
    List<@Nullable Object> reversed = new ArrayList<>(Values.list(value));
    Collections.reverse(reversed);
    return reversed;
  }

  private static long bound(Arguments arguments, int index) {
    if (arguments.get(index) instanceof Long bound) {
      return bound;
    }
    throw Errors.argument(
        "range() takes integers but got " + Errors.describe(arguments.get(index)));
  }
}
