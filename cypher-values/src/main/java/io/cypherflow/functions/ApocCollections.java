package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.Trait.SEES_NULL;
import static io.cypherflow.functions.ScalarFunction.function;
import static io.cypherflow.values.Type.LIST;
import static io.cypherflow.values.Type.MAP;

import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Comparisons;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The functions of {@code apoc.coll} and {@code apoc.map}, with the meaning that APOC gives them.
 */
final class ApocCollections {
  private static final ScalarFunction.Typing ITEMS =
      types -> Type.listOf(Type.union(types.stream().map(Type::item).toList()));

  private ApocCollections() {}

  static List<ScalarFunction> all() {
    return Stream.concat(lists().stream(), maps().stream()).toList();
  }

  private static List<ScalarFunction> lists() {
    return List.of(
        function("apoc.coll.toSet", LIST).typed(ITEMS).as(a -> distinct(a.list(0).stream())),
        function("apoc.coll.sort", LIST)
            .with(SEES_NULL)
            .typed(ITEMS)
            .as(a -> items(a, 0).sorted(OrderKey::compare).toList()),
        function("apoc.coll.flatten", LIST)
            .optional(Type.BOOLEAN)
            .with(SEES_NULL)
            .typed(types -> types.get(0).mayHoldElements() ? LIST : Type.listOf(Type.DATA))
            .as(
                a ->
                    flatten(
                        items(a, 0).toList(),
                        Boolean.TRUE.equals(a.orElse(1, false)) ? Integer.MAX_VALUE : 1,
                        new ArrayList<>())),
        function("apoc.coll.union", LIST, LIST)
            .with(SEES_NULL)
            .typed(ITEMS)
            .as(
                a ->
                    a.orNull(0) == null
                        ? a.orNull(1)
                        : a.orNull(1) == null
                            ? a.orNull(0)
                            : distinct(Stream.concat(items(a, 0), items(a, 1)))),
        function("apoc.coll.intersection", LIST, LIST)
            .with(SEES_NULL)
            .typed(ITEMS)
            .as(a -> distinct(items(a, 0).filter(isIn(a, 1)))),
        function("apoc.coll.subtract", LIST, LIST)
            .with(SEES_NULL)
            .typed(ITEMS)
            .as(
                a ->
                    a.all().contains(null)
                        ? a.orNull(0)
                        : distinct(items(a, 0).filter(isIn(a, 1).negate()))),
        function("apoc.coll.sum", LIST)
            .gives(Type.FLOAT)
            .as(a -> a.list(0).isEmpty() ? null : sum(items(a, 0).toList())),
        function("apoc.coll.min", LIST)
            .typed(types -> types.get(0).item())
            .as(a -> extreme(a, Comparisons.Order.LESS)),
        function("apoc.coll.max", LIST)
            .typed(types -> types.get(0).item())
            .as(a -> extreme(a, Comparisons.Order.GREATER)),
        function("apoc.coll.indexOf", LIST, Type.ANY)
            .with(SEES_NULL)
            .gives(Type.INTEGER)
            .as(
                a ->
                    (long)
                        items(a, 0)
                            .map(item -> Boolean.TRUE.equals(Comparisons.equal(item, a.orNull(1))))
                            .toList()
                            .indexOf(true)));
  }

  private static List<ScalarFunction> maps() {
    ScalarFunction.Typing values =
        types -> types.stream().anyMatch(Type::mayHoldElements) ? MAP : Type.mapOf(Type.DATA);
    return List.of(
        function("apoc.map.clean", MAP, LIST, LIST).typed(values).as(ApocCollections::clean),
        function("apoc.map.merge", MAP, MAP)
            .with(SEES_NULL)
            .typed(values)
            .as(
                a -> {
                  Map<String, @Nullable Object> merged = new LinkedHashMap<>();
                  a.all().forEach(map -> merged.putAll(orEmpty(map)));
                  return merged;
                }),
        function("apoc.map.fromPairs", LIST).typed(values).as(a -> fromPairs(a.list(0))),
        function("apoc.map.setKey", MAP, Type.STRING, Type.ANY)
            .with(SEES_NULL)
            .typed(values)
            .as(
                a -> {
                  Map<String, @Nullable Object> map = new LinkedHashMap<>(orEmpty(a.orNull(0)));
                  if (a.orNull(1) instanceof String key) {
                    map.put(key, a.orNull(2));
                  }
                  return map;
                }),
        function("apoc.map.removeKeys", MAP, LIST)
            .optional(MAP)
            .with(SEES_NULL)
            .typed(values)
            .as(
                a -> {
                  Map<String, @Nullable Object> settings =
                      Settings.only(
                          "apoc.map.removeKeys",
                          orEmpty(a.orElse(2, Map.of())),
                          List.of("recursive"));
                  return a.orNull(0) == null
                      ? null
                      : without(
                          a.map(0),
                          items(a, 1).toList(),
                          Boolean.TRUE.equals(settings.get("recursive")));
                }));
  }

  private static Map<String, @Nullable Object> orEmpty(@Nullable Object map) {
    return map == null ? Map.of() : Values.map(map);
  }

  /** A null counts as an empty list. */
  private static Stream<@Nullable Object> items(Arguments arguments, int index) {
    List<@Nullable Object> list =
        arguments.orNull(index) == null ? List.of() : arguments.list(index);
    Limits.checkList(list.size());
    return list.stream();
  }

  private static ByteBuffer identity(@Nullable Object value) {
    Cancellation.check();
    return ByteBuffer.wrap(OrderKey.of(value));
  }

  /** The first of each value, in their order. */
  static List<@Nullable Object> distinct(Stream<@Nullable Object> items) {
    Set<ByteBuffer> seen = new HashSet<>();
    return items
        .filter(
            item -> {
              Limits.checkList(seen.size());
              return seen.add(identity(item));
            })
        .toList();
  }

  private static Predicate<@Nullable Object> isIn(Arguments arguments, int index) {
    Set<ByteBuffer> known =
        items(arguments, index).map(ApocCollections::identity).collect(Collectors.toSet());
    return item -> known.contains(identity(item));
  }

  private static List<@Nullable Object> flatten(
      List<?> items, int levels, List<@Nullable Object> flat) {
    for (Object item : items) {
      if (levels > 0 && item instanceof List<?> inner) {
        flatten(inner, levels - 1, flat);
      } else {
        Limits.checkList(flat.size() + 1L);
        flat.add(item);
      }
    }
    return flat;
  }

  private static double sum(List<@Nullable Object> items) {
    double sum = 0;
    for (Object item : items) {
      if (!(item instanceof Number number)) {
        throw Errors.expected("apoc.coll.sum()", "numbers", item);
      }
      sum += number.doubleValue();
    }
    return sum;
  }

  /** An item wins only over one that it can be compared with. */
  private static @Nullable Object extreme(Arguments arguments, Comparisons.Order winning) {
    Object best = null;
    for (Object item : items(arguments, 0).toList()) {
      best = best == null || Comparisons.compare(item, best) == winning ? item : best;
    }
    return best;
  }

  private static Map<String, @Nullable Object> clean(Arguments arguments) {
    Map<String, @Nullable Object> map = without(arguments.map(0), arguments.list(1), false);
    List<@Nullable Object> unwanted = new ArrayList<>(items(arguments, 2).toList());
    map.values()
        .removeIf(
            value ->
                value == null || unwanted.contains(value) || unwanted.contains(value.toString()));
    return map;
  }

  private static Map<String, @Nullable Object> fromPairs(List<@Nullable Object> pairs) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (Object item : pairs) {
      if (!(item instanceof List<?> pair)) {
        throw Errors.expected("apoc.map.fromPairs()", "lists of a key and a value", item);
      } else if (!pair.isEmpty()) {
        map.put(key(pair.get(0)), pair.size() > 1 ? pair.get(1) : null);
      }
    }
    return map;
  }

  private static String key(@Nullable Object key) {
    if (key instanceof String text) {
      return text;
    }
    throw Errors.expected("A map", "a string as a key", key);
  }

  /** At depth, a map or list that ends up empty goes too. */
  private static Map<String, @Nullable Object> without(
      Map<String, @Nullable Object> map, List<@Nullable Object> keys, boolean atDepth) {
    Map<String, @Nullable Object> kept = new LinkedHashMap<>(map);
    keys.forEach(kept::remove);
    if (atDepth) {
      kept.replaceAll(
          (key, value) ->
              value instanceof List<?> items
                  ? items.stream()
                      .<@Nullable Object>map(
                          item ->
                              item instanceof Map ? without(Values.map(item), keys, true) : item)
                      .filter(item -> !Map.of().equals(item))
                      .toList()
                  : value instanceof Map ? without(Values.map(value), keys, true) : value);
      kept.values().removeIf(value -> Map.of().equals(value) || List.of().equals(value));
    }
    return kept;
  }
}
