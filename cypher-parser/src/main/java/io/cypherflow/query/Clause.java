package io.cypherflow.query;

import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One step of a checked query. Each takes the rows of the one before. Scopes are gone: a variable
 * stays in the row until an aggregation, and the planner drops it after its last use.
 */
public sealed interface Clause {
  /** The expressions and variables that it mentions. */
  Stream<? extends Expr> expressions();

  /** The lists of clauses directly inside it. Subqueries in its expressions are not among them. */
  default List<List<Clause>> nested() {
    if (this instanceof WritingCall call) {
      return call.call().nested();
    } else if (this instanceof Subcall call) {
      return List.of(call.clauses());
    } else if (this instanceof OptionalMatch optional) {
      return List.of(optional.clauses());
    }
    return this instanceof UnionAll union ? union.parts() : List.of();
  }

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

  /** Unwinds a parameter that is a data set, whose items have no order. */
  record Supplied(Slot slot) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of();
    }
  }

  /**
   * Runs clauses for each row, which they see only the imports of, and adds each of their rows'
   * outputs to it.
   *
   * @param optional whether a row for which they give none is kept, with nulls
   */
  record Subcall(
      List<Clause> clauses, List<Variable> imports, List<Variable> outputs, boolean optional)
      implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.concat(imports.stream(), clauses.stream().flatMap(Clause::expressions));
    }

    public Subcall with(List<Clause> others) {
      return new Subcall(others, imports, outputs, optional);
    }
  }

  /**
   * A call whose clauses write. Without outputs it leaves the rows as they were.
   *
   * @param transactions null unless the statement outlasts a failure of some of its rows
   */
  record WritingCall(Subcall call, @Nullable Transactions transactions) implements Write {
    @Override
    public Stream<Expr> expressions() {
      return call.expressions();
    }
  }

  /**
   * Has a procedure's dataflow turn the different lists of arguments into rows of results. It is a
   * {@link Subcall}'s only clause.
   */
  record Invocation(String name, Slot.Supply flow, Variable arguments, List<Variable> results)
      implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of(arguments);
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

  /** For each pair of ends, keeps so many of the shortest rows, or all rows of so many lengths. */
  record Shortest(List<Variable> ends, Expr length, PathPattern.Choice choice) implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.concat(ends.stream(), Stream.of(length));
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

  /**
   * Starts from the rows of an earlier step.
   *
   * @param vertices all labels that the vertices in them can have, and {@code edges} all types
   * @param counted whether {@code rows} is their number, and not only an estimate
   */
  record Resume(Slot slot, Labels vertices, Labels edges, double rows, boolean counted)
      implements Clause {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of();
    }
  }

  /**
   * Has a call's rows succeed or fail in batches.
   *
   * @param goesOn whether the batches after a failed one are run
   * @param status binds how each row's batch has ended
   */
  record Transactions(long size, boolean goesOn, @Nullable Variable status) {
    /** The value of {@link #status}. A batch that was never started has no id. */
    public static Map<String, @Nullable Object> outcome(
        @Nullable String id, @Nullable String error) {
      Map<String, @Nullable Object> outcome = new TreeMap<>();
      outcome.put("started", id != null);
      outcome.put("committed", id != null && error == null);
      outcome.put("transactionId", id);
      outcome.put("errorMessage", error);
      return outcome;
    }
  }

  /** A clause that changes the graph. */
  sealed interface Write extends Clause {}

  /** Makes one element for each row. */
  sealed interface Creation extends Write, Serializable {
    Variable element();

    /** Its labels, or its type. */
    List<String> labels();

    Expr properties();

    Creation with(Expr otherProperties);

    /** Whether its properties hold more labels, or its type, under {@link Labels#COMPUTED}. */
    boolean dynamic();
  }

  record CreateVertex(Variable element, List<String> labels, Expr properties, boolean dynamic)
      implements Creation {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of(properties);
    }

    @Override
    public Creation with(Expr otherProperties) {
      return new CreateVertex(element, labels, otherProperties, dynamic);
    }
  }

  record CreateEdge(
      Variable element,
      String type,
      Variable source,
      Variable target,
      Expr properties,
      boolean dynamic)
      implements Creation {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of(source, target, properties);
    }

    @Override
    public List<String> labels() {
      return dynamic ? List.of() : List.of(type);
    }

    @Override
    public Creation with(Expr otherProperties) {
      return new CreateEdge(element, type, source, target, otherProperties, dynamic);
    }
  }

  /** {@code SET} and {@code REMOVE}. */
  record Assign(Assignment assignment) implements Write {
    @Override
    public Stream<Expr> expressions() {
      return assignment.expressions();
    }
  }

  /** Removes an element or a path. */
  record Delete(Expr target, boolean detach) implements Write {
    @Override
    public Stream<Expr> expressions() {
      return Stream.of(target);
    }
  }

  /**
   * Finds a pattern, or creates it.
   *
   * @param computed binds those of the keys that the rows do not have yet
   * @param keys rows in which these are equal look for the same
   * @param created binds whether the row has created it
   * @param first binds whether it is the first of its row's matches
   * @param path binds the path's name, if it has one
   * @param actions {@code ON CREATE} and {@code ON MATCH}
   */
  record Merge(
      QueryGraph pattern,
      Let computed,
      List<Variable> keys,
      List<Creation> creations,
      Variable created,
      Variable first,
      Let path,
      List<Assignment> actions)
      implements Write {
    @Override
    public Stream<Expr> expressions() {
      return Stream.concat(computed.expressions(), afterKeys());
    }

    /** What it mentions once its keys have been computed. */
    public Stream<Expr> afterKeys() {
      return Stream.<Stream<? extends Expr>>of(
              keys.stream(),
              creations.stream().flatMap(Clause::expressions),
              path.expressions(),
              actions.stream().flatMap(Assignment::expressions))
          .flatMap(part -> part);
    }

    public List<Variable> elements() {
      return creations.stream().map(Creation::element).toList();
    }

    public Merge with(List<Assignment> otherActions) {
      return new Merge(pattern, computed, keys, creations, created, first, path, otherActions);
    }
  }

  /** Runs its clauses for each item, and leaves the rows as they were. */
  record ForEach(Unwinding items, List<Clause> clauses) implements Write {
    @Override
    public Stream<Expr> expressions() {
      return Stream.concat(items.expressions(), clauses.stream().flatMap(Clause::expressions));
    }
  }
}
