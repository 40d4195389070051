package io.cypherflow.cli;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.results.Terminal;
import io.cypherflow.scan.Schema;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jspecify.annotations.Nullable;

/**
 * Offers labels or types after a colon, keys after a dot or in a pattern's map, and else keywords.
 */
record NameCompleter(Supplier<@Nullable Schema> schema) implements Completer {
  private static final List<String> COMMANDS =
      List.of("exit", "help", "param", "params", "save", "schema");
  private static final List<String> KEYWORDS =
      List.of(
          "MATCH",
          "OPTIONAL",
          "WHERE",
          "WITH",
          "UNWIND",
          "RETURN",
          "DISTINCT",
          "ORDER",
          "SKIP",
          "LIMIT",
          "UNION",
          "EXISTS",
          "CREATE",
          "MERGE",
          "SET",
          "REMOVE",
          "DELETE",
          "DETACH",
          "FOREACH",
          "LOAD",
          "EXPLAIN",
          "PROFILE",
          "shortestPath",
          "allShortestPaths");

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    for (String name : names(line.line().substring(0, line.cursor() - line.word().length()))) {
      // A name from the data could hold a control sequence.
      if (!name.isEmpty() && Terminal.lines(name).equals(name)) {
        candidates.add(new Candidate(name, name, null, null, null, null, KEYWORDS.contains(name)));
      }
    }
  }

  Collection<String> names(String before) {
    Schema known = requireNonNullElse(schema.get(), new Schema(false));
    if (before.strip().equals(":")) {
      return COMMANDS;
    } else if (before.matches("(?s).*[:|&!]")) {
      return before.lastIndexOf('[') > before.lastIndexOf('(')
          ? known.edges().keySet()
          : known.labels();
    }
    return before.matches("(?s).*(\\.|\\{\\s*|\\{[^}]*,\\s*)") ? known.keys() : KEYWORDS;
  }
}
