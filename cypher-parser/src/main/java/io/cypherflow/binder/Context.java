package io.cypherflow.binder;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.Position;
import io.cypherflow.functions.ProcedureHelpers;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.QueryText;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What stays the same while one statement is checked.
 *
 * @param now what {@code datetime()} gives throughout the statement
 * @param graph holds the id of the graph at hand, if the query runs on each of a collection
 * @param mentions collects the names that the statement looks for
 */
record Context(
    QueryText text,
    Binder.Settings settings,
    Variable.Factory variables,
    ZonedDateTime now,
    @Nullable Variable graph,
    List<Mention> mentions,
    QuerySize size,
    Deletions deletions) {
  Context(
      QueryText text,
      Binder.Settings settings,
      Variable.Factory variables,
      @Nullable Variable graph) {
    this(
        text,
        settings,
        variables,
        ZonedDateTime.now(ZoneOffset.UTC),
        graph,
        new ArrayList<>(),
        new QuerySize(text),
        new Deletions());
  }

  /** For the text of a built-in procedure, which means the same under any options. */
  Context inside(QueryText other) {
    return new Context(
        other,
        new Binder.Settings(
            BuiltInProcedures.parameters(settings.constraints()),
            ProcedureHelpers.withBuiltIn(),
            ProcedureCatalog.bundling(settings.procedures().bundled()),
            QueryGraph.Morphisms.CYPHER,
            null,
            Binder.Purpose.UPDATE),
        variables,
        now,
        graph,
        new ArrayList<>(),
        size,
        deletions);
  }

  /** Adds a name that must be new. */
  Variable declare(Scope scope, Syntax.Name name, Type type) {
    if (scope.find(name.name()) != null) {
      throw error(name.at(), "Variable `" + name.name() + "` is already defined");
    }
    Variable variable = variables.named(name.name(), type);
    scope.put(variable.name(), variable);
    return variable;
  }

  void mention(Type element, Labels labels, Position at) {
    Mention.Role role = element.is(Kind.EDGE) ? Mention.Role.TYPE : Mention.Role.LABEL;
    labels
        .names()
        .filter(name -> element.isElement())
        .forEach(name -> mentions.add(new Mention(role, name, at)));
  }

  void mention(Type owner, String key, Position at) {
    if (owner.isElement()) {
      mentions.add(new Mention(Mention.Role.KEY, key, at));
    }
  }

  CypherException error(Position at, String message) {
    return text.syntaxError(at, message);
  }

  CypherException error(Position at, String message, String hint) {
    return text.error(ErrorKind.SYNTAX_ERROR, at, message, hint);
  }

  CypherException unsupported(Position at, String message, String hint) {
    return text.error(ErrorKind.UNSUPPORTED, at, message, hint);
  }

  /** The variables from before that the clauses use. */
  static List<Variable> imports(Stream<? extends Expr> expressions, Predicate<Variable> outside) {
    Set<Variable> found = new LinkedHashSet<>();
    expressions.forEach(
        expr ->
            Expressions.forEachDeep(
                expr,
                part -> {
                  if (part instanceof Variable variable && outside.test(variable)) {
                    found.add(variable);
                  }
                }));
    return List.copyOf(found);
  }
}
