package io.cypherflow.writing;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.binder.Binder;
import io.cypherflow.values.Values;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs the lines of a script that start with a colon, and keeps the parameters that they set. */
public final class ScriptCommands {
  private static final Pattern DEFINITION =
      Pattern.compile(
          "\\s*(?:`([^`]+)`|(\\w+))\\s*(?:=>|:)(.+)",
          Pattern.DOTALL | Pattern.UNICODE_CHARACTER_CLASS);

  private final Map<String, @Nullable Object> values = new HashMap<>();

  /** Takes the graph whose transaction the command may start or end. */
  public void run(String command, Workspace workspace) {
    String[] words = command.split("(?=[\\s{])", 2);
    if (words[0].matches(":params?") && words.length == 2) {
      defineAll(words[1].strip());
    } else if (command.equals(":begin")) {
      workspace.begin();
    } else if (command.equals(":commit")) {
      workspace.commit();
    } else if (command.equals(":rollback")) {
      workspace.rollBack();
    } else if (!command.equalsIgnoreCase(":schema await")) {
      throw new CypherException(
          ErrorKind.SYNTAX_ERROR,
          "Unknown command "
              + command
              + ". A script may have :param name => literal, :begin, :commit and :rollback");
    }
  }

  /** Reads <code>name => literal</code>, <code>{name: literal, ...}</code> or {@code clear}. */
  private void defineAll(String definitions) {
    if (definitions.equalsIgnoreCase("clear")) {
      values.clear();
    } else if (definitions.startsWith("{")) {
      // If the map is wrong, it is not known which of the old values are out of date.
      Map<String, @Nullable Object> known = new HashMap<>(values);
      values.clear();
      if (!(Binder.constant(definitions, known) instanceof Map<?, ?> given)) {
        throw new CypherException(
            ErrorKind.SYNTAX_ERROR, "Expected a map, but got: " + definitions);
      }
      values.putAll(known);
      values.putAll(Values.map(given));
    } else {
      define(definitions);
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
