package io.cypherflow.query;

import io.cypherflow.query.Expr.Aggregation;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One step of a checked query. Each takes the rows of the one before. Scopes are gone: a variable
 * stays in the row until an aggregation, and the planner drops it after its last use.
 */
public sealed interface Clause {
  /** The expressions and variables that it mentions. */
  Stream<? extends Expr> expressions();

  record Match(QueryGraph graph) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return graph.expressions();
    }
  }

  /** Keeps a row for which the clauses give none, with null for their variables. */
  record OptionalMatch(List<Clause> clauses, List<Variable> imports) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return clauses.stream().flatMap(Clause::expressions);
    }
  }

  record Unwinding(Expr list, Variable item) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of(list);
    }
  }

  /** Adds variables to each row. */
  record Let(Map<Variable, Expr> bindings) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return bindings.values().stream();
    }
  }

  record Where(Expr predicate) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of(predicate);
    }
  }

  /** One row for each group. Without aggregations it is {@code DISTINCT}. */
  record Group(List<Variable> keys, Map<Variable, Aggregation> aggregations) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.concat(keys.stream(), aggregations.values().stream());
    }
  }

  record OrderBy(List<Expr> keys, List<Boolean> descending) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return keys.stream();
    }
  }

  /** {@code SKIP} and {@code LIMIT}. */
  record Page(long skip, long limit) implements Clause {
    public static final long UNLIMITED = Long.MAX_VALUE;

    @Override
    public Stream<Expr> expressions() {
      return Stream.of();
    }
  }

  /** The rows of all parts, each of which binds the outputs. */
  record UnionAll(List<List<Clause>> parts, List<Variable> outputs) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return parts.stream().flatMap(List::stream).flatMap(Clause::expressions);
    }
  }

  /**
   * Starts a query that runs on each graph of a collection, with a row for each graph's id. The
   * source then has a copy of an element, under another id, for each graph that it is in.
   */
  record EachGraph(Variable graph) implements Clause {
    /** The result's column. */
    public static final String COLUMN = "__source_graph";

    @Override
    public Stream<Expr> expressions() {
      return Stream.of(graph);
    }
  }

  /** Makes a vertex, in a script that loads a graph or in a construction. */
  record CreateVertex(Variable vertex, List<String> labels, Expr properties) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of(properties);
    }
  }

  /** Makes an edge, in a script that loads a graph or in a construction. */
  record CreateEdge(Variable edge, String type, Variable source, Variable target, Expr properties)
      implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of(source, target, properties);
    }
  }

  /** Removes the elements in a value, in a script that loads a graph. */
  record Delete(Expr target, boolean detach) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of(target);
    }
  }
}
