package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.function;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions that only the procedures which are written in Cypher can call. */
public final class ProcedureHelpers {
  private static final List<String> MODES = List.of("overwrite", "override", "discard", "combine");

  private ProcedureHelpers() {}

  public static Functions withBuiltIn() {
    return Functions.BUILT_IN
        .with(SchemaElements.PICTURE)
        .with(function("apocType", Type.STRING).gives(Type.STRING).as(a -> apocType(a.string(0))))
        .with(function("storedType", Type.ANY).gives(Type.STRING).as(a -> storedType(a.get(0))))
        .with(
            function("hasOnly", Type.MAP, Type.LIST, Type.STRING)
                .gives(Type.BOOLEAN)
                .as(
                    a ->
                        Settings.only(a.string(2), a.map(0), a.list(1)).size() <= a.list(1).size()))
        .with(
            function("require", Type.BOOLEAN, Type.STRING)
                .gives(Type.BOOLEAN)
                .as(
                    a -> {
                      if (!a.get(0).equals(true)) {
                        throw Errors.argument(a.string(1));
                      }
                      return true;
                    }))
        .with(
            function("mergedProperties", Type.LIST, Type.MAP.or(Type.STRING))
                .gives(Type.mapOf(Type.DATA))
                .as(a -> merged(a.list(0), a.get(1))));
  }

  private static String storedType(@Nullable Object value) {
    return value instanceof List<?> items
        ? (items.isEmpty() ? "String" : storedType(items.get(0))) + "Array"
        : storedName(Kind.of(value));
  }

  /**
   * The name that Neo4j's schema procedures give a property's type. That of a list depends on its
   * items.
   */
  public static String storedName(Kind kind) {
    return kind == Kind.INTEGER ? "Long" : kind == Kind.FLOAT ? "Double" : kind.title();
  }

  /** APOC has other names for the same types. */
  private static String apocType(String stored) {
    return stored.endsWith("Array")
        ? "LIST"
        : Stream.of(Kind.values())
            .filter(kind -> storedName(kind).equals(stored))
            .findFirst()
            .orElseThrow()
            .name();
  }

  /**
   * Takes the properties of some elements, and one mode or a map from patterns of keys to modes.
   */
  private static Map<String, @Nullable Object> merged(List<@Nullable Object> all, Object modes) {
    Map<String, @Nullable Object> merged = new LinkedHashMap<>();
    for (Object properties : all) {
      Values.map(properties)
          .forEach(
              (key, value) ->
                  merged.merge(
                      key,
                      requireNonNull(value),
                      (earlier, later) ->
                          switch (mode(key, modes)) {
                            case "discard" -> earlier;
                            case "combine" -> combined(earlier, later);
                            default -> later;
                          }));
    }
    return merged;
  }

  private static String mode(String key, Object modes) {
    Object mode = modes;
    if (modes instanceof Map) {
      // The pattern for all keys comes last.
      Map<String, @Nullable Object> byPattern = Values.map(modes);
      mode =
          byPattern.get(
              byPattern.keySet().stream()
                  .filter(
                      pattern ->
                          !pattern.equals(".*") && RegexMatch.run(pattern, key, Matcher::matches))
                  .findFirst()
                  .orElse(".*"));
    }
    String word = String.valueOf(requireNonNullElse(mode, "overwrite")).toLowerCase(Locale.ROOT);
    if (!MODES.contains(word)) {
      throw Errors.argument(
          Literals.of(mode)
              + " is no way to merge properties. Use 'overwrite', 'discard' or 'combine'.");
    }
    return word;
  }

  private static Object combined(Object earlier, Object later) {
    List<@Nullable Object> values =
        ApocCollections.distinct(
            Stream.of(earlier, later)
                .flatMap(
                    value ->
                        value instanceof List ? Values.list(value).stream() : Stream.of(value)));
    return values.size() == 1 ? requireNonNull(values.get(0)) : values;
  }
}
