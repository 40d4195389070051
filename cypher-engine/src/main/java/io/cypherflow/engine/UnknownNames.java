package io.cypherflow.engine;

import static java.util.Objects.requireNonNull;

import io.cypherflow.binder.Mention;
import io.cypherflow.scan.Schema;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Warns of names that the graph lacks. {@code :person} for {@code :Person} just matches nothing.
 */
public final class UnknownNames {
  /** A sentence about one name. */
  public record Warning(Mention.Role role, String text) {
    public boolean isLabel() {
      return role == Mention.Role.LABEL;
    }

    public boolean isType() {
      return role == Mention.Role.TYPE;
    }
  }

  private UnknownNames() {}

  /** What a statement looks for after it has written is left out, since it may have made that. */
  public static List<Warning> in(Statement statement, Engine engine, @Nullable Schema schema) {
    return schema == null || statement.startsWithWrite()
        ? List.of()
        : in(
            engine.mentions(statement).stream()
                .filter(it -> statement.readsBeforeWriting(it.at()))
                .toList(),
            schema);
  }

  private static List<Warning> in(List<Mention> mentions, Schema schema) {
    Map<Mention.Role, Set<String>> known =
        Map.of(
            Mention.Role.LABEL,
            schema.labels(),
            Mention.Role.TYPE,
            schema.edges().keySet(),
            Mention.Role.KEY,
            schema.keys());
    Map<List<Object>, Warning> warnings = new LinkedHashMap<>();
    for (Mention mention : mentions) {
      Set<String> names = requireNonNull(known.get(mention.role()));
      boolean anyCase = mention.role() == Mention.Role.KEY && schema.ignoresKeyCase();
      if (!names.contains(mention.name())
          && !(anyCase && names.stream().anyMatch(mention.name()::equalsIgnoreCase))) {
        warnings.computeIfAbsent(
            List.of(mention.role(), mention.name()),
            unused -> new Warning(mention.role(), warning(mention, names)));
      }
    }
    return List.copyOf(warnings.values());
  }

  private static String warning(Mention mention, Set<String> names) {
    String noun =
        switch (mention.role()) {
          case LABEL -> "label";
          case TYPE -> "edge type";
          case KEY -> "property";
        };
    String place = " (line " + mention.at().line() + ", column " + mention.at().column() + "). ";
    return ("The graph has no "
            + noun
            + " `"
            + mention.name()
            + "`"
            + place
            + Spelling.hint(mention.name(), names))
        .strip();
  }
}
