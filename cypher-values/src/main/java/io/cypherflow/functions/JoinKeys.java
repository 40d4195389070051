package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.function;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.values.Comparisons;
import io.cypherflow.values.Errors;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What plans use to join rows that have several keys. */
public final class JoinKeys {
  /**
   * Takes a list of values for each way that rows can match, or null. Gives each value once, as a
   * pair of its list's position and itself. One that equals nothing, such as NaN, is left out.
   */
  public static final ScalarFunction ALL =
      function("joinKeys")
          .more(Type.ANY)
          .with(ScalarFunction.Trait.SEES_NULL)
          .gives(Type.LIST)
          .as(JoinKeys::of);

  private JoinKeys() {}

  private static List<Object> of(Arguments lists) {
    List<Object> keys = new ArrayList<>();
    for (int way = 0; way < lists.count(); way++) {
      Object list = requireNonNullElse(lists.orNull(way), List.of());
      if (!(list instanceof List<?> values)) {
        throw Errors.expected(Operators.IN.toString(), Type.LIST, list);
      }
      Set<Object> seen = new TreeSet<>(OrderKey::compare);
      for (Object value : values) {
        if (Boolean.TRUE.equals(Comparisons.equal(value, value)) && seen.add(value)) {
          keys.add(List.of((long) way, value));
        }
      }
    }
    return keys;
  }
}
