package io.cypherflow.binder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.query.Procedure;
import io.cypherflow.syntax.Parser;
import io.cypherflow.values.Constraint;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The procedures that are written in Cypher. In {@code procedures.cypher} each is a paragraph: a
 * comment that describes it, a comment with its signature, and its query.
 */
final class BuiltInProcedures {
  static final List<Procedure> ALL = read();

  private BuiltInProcedures() {}

  private static List<Procedure> read() {
    try (InputStream in =
        requireNonNull(BuiltInProcedures.class.getResourceAsStream("procedures.cypher"))) {
      return Stream.of(new String(in.readAllBytes(), UTF_8).split("\\R\\R"))
          .map(paragraph -> paragraph.split("\\R", 3))
          .map(
              lines ->
                  new Procedure(
                      Parser.signature(lines[1].substring(3)),
                      lines[0].substring(3),
                      new Procedure.Query(lines[2])))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Their queries know the constrained properties, each as a label or type and a key. */
  static Map<String, @Nullable Object> parameters(List<Constraint> constraints) {
    Map<String, @Nullable Object> parameters = new HashMap<>();
    parameters.put("indexed", keys(constraints, it -> it.indexes(it.label())));
    parameters.put(
        "unique",
        keys(
            constraints,
            it -> it.rule() == Constraint.Rule.UNIQUE || it.rule() == Constraint.Rule.KEY));
    parameters.put(
        "required",
        keys(
            constraints,
            it -> it.rule() == Constraint.Rule.EXISTS || it.rule() == Constraint.Rule.KEY));
    return parameters;
  }

  private static List<List<String>> keys(
      List<Constraint> constraints, Predicate<Constraint> wanted) {
    return constraints.stream()
        .filter(wanted)
        .flatMap(it -> it.keys().stream().map(key -> List.of(it.label(), key)))
        .toList();
  }
}
