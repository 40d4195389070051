package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Values;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The map that is an algorithm's last argument. */
record AlgorithmSettings(String procedure, Map<String, @Nullable Object> given)
    implements Serializable {

  /** Refuses what is neither common to all algorithms nor among the algorithm's own settings. */
  static AlgorithmSettings of(String procedure, @Nullable Object map, String... own) {
    List<String> known =
        Stream.concat(Stream.of("labels", "types", "direction"), Stream.of(own)).toList();
    Map<String, @Nullable Object> given = new TreeMap<>();
    if (map != null) {
      given.putAll(Values.map(map));
    }
    for (String key : given.keySet()) {
      if (!known.contains(key)) {
        throw Errors.argument(
            procedure
                + " has no setting `"
                + key
                + "`. It takes "
                + String.join(", ", known)
                + ".");
      }
    }
    return new AlgorithmSettings(procedure, given);
  }

  /** Null stands for all. */
  @Nullable List<String> names(String key) {
    Object value = given.get(key);
    if (value == null) {
      return null;
    }
    List<?> names = value instanceof List<?> list ? list : List.of(value);
    if (!names.stream().allMatch(String.class::isInstance)) {
      throw wrong(key, "a string or a list of strings");
    }
    return names.stream().map(String.class::cast).toList();
  }

  @Nullable String propertyKey(String key) {
    Object value = given.get(key);
    if (value != null && !(value instanceof String)) {
      throw wrong(key, "the key of a property");
    }
    return (String) value;
  }

  Direction direction(Direction otherwise) {
    return choice("direction", Direction.values(), otherwise);
  }

  <E extends Enum<E>> E choice(String key, E[] choices, E otherwise) {
    Object value = given.get(key);
    return value == null
        ? otherwise
        : Stream.of(choices)
            .filter(it -> value instanceof String name && it.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    wrong(
                        key,
                        "one of "
                            + Stream.of(choices)
                                .map(it -> "'" + it.name().toLowerCase(Locale.ROOT) + "'")
                                .collect(Collectors.joining(", "))));
  }

  int count(String key, int least, int otherwise) {
    if (requireNonNullElse(given.get(key), (long) otherwise) instanceof Long count
        && count >= least
        && count <= Integer.MAX_VALUE) {
      return count.intValue();
    }
    throw wrong(key, "an integer from " + least + " to two billion");
  }

  double amount(String key, double otherwise) {
    if (requireNonNullElse(given.get(key), otherwise) instanceof Number number
        && number.doubleValue() >= 0
        && Double.isFinite(number.doubleValue())) {
      return number.doubleValue();
    }
    throw wrong(key, "a number that is not negative");
  }

  double fraction(String key, double otherwise) {
    if (requireNonNullElse(given.get(key), otherwise) instanceof Number number
        && number.doubleValue() >= 0
        && number.doubleValue() <= 1) {
      return number.doubleValue();
    }
    throw wrong(key, "a number from 0 to 1");
  }

  private CypherException wrong(String key, String wanted) {
    return Errors.argument(
        "`"
            + key
            + "` of "
            + procedure
            + " must be "
            + wanted
            + ", but is "
            + Errors.describe(given.get(key)));
  }
}
