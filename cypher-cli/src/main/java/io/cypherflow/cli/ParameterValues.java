package io.cypherflow.cli;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.binder.Binder;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The values of {@code --param} and {@code :param}. */
final class ParameterValues {
  private static final Pattern DEFINITION =
      Pattern.compile(
          "\\s*(?:`([^`]+)`|(\\w+))\\s*=>(.+)", Pattern.DOTALL | Pattern.UNICODE_CHARACTER_CLASS);

  private final Map<String, @Nullable Object> values = new HashMap<>();

  /** Reads {@code name => literal}. */
  void define(String definition) {
    Matcher parts = DEFINITION.matcher(definition);
    if (!parts.matches()) {
      throw new CypherException(
          ErrorKind.SYNTAX_ERROR, "Expected name => literal, but got: " + definition.strip());
    }
    String name = requireNonNullElse(parts.group(1), parts.group(2));
    // If the new value is wrong, no later statement may run with the old one.
    Map<String, @Nullable Object> known = new HashMap<>(values);
    values.remove(name);
    values.put(name, Binder.constant(parts.group(3).strip(), known));
  }

  Map<String, @Nullable Object> values() {
    return values;
  }
}
