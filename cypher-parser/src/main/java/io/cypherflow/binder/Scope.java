package io.cypherflow.binder;

import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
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

  private final List<RepeatedColumn> columns = new ArrayList<>();

  /** The record of the last {@code LOAD CSV} with its place, until rows are merged. */
  private @Nullable Expr record;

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

  @Nullable Expr record() {
    return record != null || outer == null ? record : outer.record();
  }

  void setRecord(@Nullable Expr other) {
    record = other;
  }

  void add(RepeatedColumn column) {
    columns.add(column);
  }

  /** The column that an expression repeats, if any. A subquery's aggregates are its own. */
  @Nullable Variable columnRepeatedBy(Syntax syntax) {
    for (Scope scope = this; scope != null; scope = scope.outer) {
      for (RepeatedColumn column : scope.columns) {
        if ((scope.equals(this) || !column.aggregates()) && column.isRepeatedBy(syntax, this)) {
          return column.variable();
        }
      }
    }
    return null;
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
      scope.own.values().forEach(meaning -> variables.addAll(Expressions.variables(meaning)));
    }
    return variables;
  }

  Scope cleared() {
    return new Scope(outer);
  }

  Scope copy() {
    Scope copy = cleared();
    copy.own.putAll(own);
    copy.record = record;
    copy.columns.addAll(columns);
    return copy;
  }

  Scope with(Variable variable) {
    Scope copy = copy();
    copy.put(variable.name(), variable);
    return copy;
  }
}
