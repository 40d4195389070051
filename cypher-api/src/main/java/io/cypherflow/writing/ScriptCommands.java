package io.cypherflow.writing;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.binder.Binder;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs the lines of a script that start with a colon, and keeps the parameters that they set. */
public final class ScriptCommands {
  private static final Pattern DEFINITION =
      Pattern.compile(
          "\\s*(?:`([^`]+)`|(\\w+))\\s*=>(.+)", Pattern.DOTALL | Pattern.UNICODE_CHARACTER_CLASS);

  private final Map<String, @Nullable Object> values = new HashMap<>();

  /** Neo4j's exports put {@code :begin} and {@code :commit} around their statements. */
  public void run(String command) {
    String[] words = command.split("\\s+", 2);
    if (words[0].equals(":param") && words.length == 2) {
      define(words[1]);
    } else if (!command.matches(":(begin|commit)")) {
      throw new CypherException(
          ErrorKind.SYNTAX_ERROR,
          "Unknown command " + command + ". A parameter is set by :param name => literal");
    }
  }

  /** Reads {@code name => literal}. */
  public void define(String definition) {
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

  public Map<String, @Nullable Object> parameters() {
    return values;
  }
}
