package io.cypherflow.binder;

import io.cypherflow.query.Expr;
import io.cypherflow.query.Exprs;
import io.cypherflow.query.Variable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The names that an expression can use. A name usually stands for a variable; inside its own {@code
 * MATCH}, a path's name stands for the expression that builds it.
 */
final class Scope {
  private final Map<String, Expr> own = new LinkedHashMap<>();

  /** What a subquery sees of the query around it. No {@code WITH} inside hides these. */
  private final @Nullable Scope outer;

  Scope(@Nullable Scope outer) {
    this.outer = outer;
  }

  @Nullable Expr find(String name) {
    Expr found = own.get(name);
    return found != null || outer == null ? found : outer.find(name);
  }

  void put(String name, Expr meaning) {
    own.put(name, meaning);
  }

  /** The names that {@code *} stands for. */
  Map<String, Expr> own() {
    return own;
  }

  Set<String> visibleNames() {
    Set<String> names = outer == null ? new HashSet<>() : outer.visibleNames();
    names.addAll(own.keySet());
    return names;
  }

  /** The variables of the query around this one. */
  Set<Variable> outerVariables() {
    Set<Variable> variables = new HashSet<>();
    for (Scope scope = outer; scope != null; scope = scope.outer) {
      scope.own.values().forEach(meaning -> variables.addAll(Exprs.variables(meaning)));
    }
    return variables;
  }

  Scope cleared() {
    return new Scope(outer);
  }

  Scope copy() {
    Scope copy = cleared();
    copy.own.putAll(own);
    return copy;
  }

  Scope with(Variable variable) {
    Scope copy = copy();
    copy.put(variable.name(), variable);
    return copy;
  }
}
