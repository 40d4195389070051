package io.cypherflow.functions;

import io.cypherflow.values.Errors;
import io.cypherflow.values.Type;
import io.cypherflow.values.TypePattern;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions on types, and on labels that a query computes. */
public final class TypeFunctions {
  public static final ScalarFunction IS_NORMALIZED =
      ScalarFunction.function("isNormalized", Type.ANY, Type.STRING)
          .with(ScalarFunction.Trait.NEVER_FAILS)
          .gives(Type.BOOLEAN)
          .as(
              a ->
                  a.get(0) instanceof String text
                      ? Normalizer.isNormalized(text, Normalizer.Form.valueOf(a.string(1)))
                      : null);

  /** The names in its arguments, each a string or a list of them. */
  public static final ScalarFunction LABEL_NAMES =
      ScalarFunction.function("labelNames")
          .more(Type.ANY)
          .with(ScalarFunction.Trait.SEES_NULL)
          .gives(Type.listOf(Type.STRING))
          .as(a -> names(a.all()));

  /** Takes an element's labels or type, some names, and whether one of those is enough. */
  public static final ScalarFunction HAS_NAMES =
      ScalarFunction.function("hasLabels", Type.ANY, Type.LIST, Type.BOOLEAN)
          .gives(Type.BOOLEAN)
          .as(
              a -> {
                List<?> own = a.get(0) instanceof List<?> labels ? labels : List.of(a.get(0));
                return (Boolean) a.get(2)
                    ? a.list(1).stream().anyMatch(own::contains)
                    : own.containsAll(a.list(1));
              });

  private TypeFunctions() {}

  static List<ScalarFunction> all() {
    return List.of(
        ScalarFunction.function("valueType", Type.ANY)
            .with(ScalarFunction.Trait.SEES_NULL, ScalarFunction.Trait.NEVER_FAILS)
            .gives(Type.STRING)
            .as(a -> TypePattern.of(a.orNull(0)).toString()));
  }

  /** {@code IS ::}. */
  public static ScalarFunction isTyped(TypePattern type) {
    return ScalarFunction.function("is<" + type + ">", Type.ANY)
        .with(ScalarFunction.Trait.SEES_NULL, ScalarFunction.Trait.NEVER_FAILS)
        .gives(Type.BOOLEAN)
        .as(a -> type.admits(a.orNull(0)));
  }

  /**
   * Passes a value of a type on, an integer as a float if need be, and refuses any other in the
   * name of its user.
   */
  public static ScalarFunction as(TypePattern type, String user) {
    return ScalarFunction.function("as<" + type + ">", Type.ANY)
        .with(ScalarFunction.Trait.SEES_NULL)
        .typed(given -> given.get(0).isAlways(type.toType()) ? given.get(0) : type.toType())
        .as(a -> convert(type, user, a.orNull(0)));
  }

  public static @Nullable Object convert(TypePattern type, String user, @Nullable Object value) {
    if (type.admits(value)) {
      return value;
    }
    if (value instanceof Long number && type.admits(0.0)) {
      return number.doubleValue();
    }
    throw Errors.expected(user, type, value);
  }

  private static List<String> names(List<@Nullable Object> given) {
    List<String> names = new ArrayList<>();
    for (Object part : given) {
      for (Object name : part instanceof List<?> items ? items : Collections.singletonList(part)) {
        if (!(name instanceof String text) || text.isEmpty()) {
          throw Errors.expected("A dynamic label or type", "a name or a list of names", name);
        }
        names.add(text);
      }
    }
    return names.stream().distinct().toList();
  }
}
