package io.cypherflow.query;

import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.Failures;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.syntax.Syntax.Connective;
import io.cypherflow.syntax.Syntax.Loop;
import io.cypherflow.syntax.Syntax.Yield;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Type;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A checked expression. {@link Expressions} builds and inspects them. */
public sealed interface Expr extends Serializable
    permits Column,
        Expr.Constant,
        Expr.Access,
        Expr.Call,
        Expr.Logic,
        Expr.Case,
        Expr.Iterate,
        Expr.Reduce,
        Expr.Lenient,
        Expr.Caught,
        Expr.Aggregation,
        Expr.Subquery {
  Type type();

  default List<Expr> children() {
    return List.of();
  }

  /** The same expression over other children. */
  default Expr with(List<Expr> children) {
    return this;
  }

  /** The loop variables that this expression binds for its child at the index. */
  default List<Variable> localsOf(int child) {
    return List.of();
  }

  record Constant(@Nullable Object value, Type type) implements Expr {
    @Override
    public String toString() {
      return value instanceof List<?> list && list.size() > 20
          ? "[" + list.size() + " items]"
          : Literals.start(value, 60);
    }

    /** Plans are hashed often, and a list can be long. */
    @Override
    public int hashCode() {
      return value instanceof List<?> list ? list.size() : Objects.hashCode(value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Constant constant
          && Objects.equals(value, constant.value)
          && type.equals(constant.type);
    }
  }

  /** A field of a computed value. The planner loads the elements that it may be read from. */
  record Access(Expr owner, Field field) implements Expr {
    @Override
    public Type type() {
      return field.type(owner.type());
    }

    @Override
    public List<Expr> children() {
      return List.of(owner);
    }

    @Override
    public Expr with(List<Expr> children) {
      return new Access(children.get(0), field);
    }

    @Override
    public String toString() {
      return field.describe(owner);
    }
  }

  record Call(ScalarFunction function, List<Expr> children, Type type) implements Expr {
    @Override
    public Expr with(List<Expr> others) {
      return new Call(function, others, type);
    }

    @Override
    public String toString() {
      return function.is(ScalarFunction.Trait.INFIX)
          ? Expressions.join(children, " " + function.name() + " ")
          : function.name() + "(" + Expressions.join(children, ", ") + ")";
    }
  }

  record Logic(Connective connective, List<Expr> children) implements Expr {
    @Override
    public Type type() {
      return Type.BOOLEAN;
    }

    @Override
    public Expr with(List<Expr> others) {
      return new Logic(connective, others);
    }

    @Override
    public String toString() {
      return Expressions.join(children, " " + connective + " ");
    }
  }

  /** Its children are pairs of a condition and a result, then the result if none holds. */
  record Case(List<Expr> children, Type type) implements Expr {
    @Override
    public Expr with(List<Expr> others) {
      return new Case(others, type);
    }

    @Override
    public String toString() {
      return "case(" + Expressions.join(children, ", ") + ")";
    }
  }

  /** A list comprehension, or a quantifier, which ignores {@code result}. */
  record Iterate(Loop loop, Variable item, Expr list, Expr where, Expr result) implements Expr {
    @Override
    public Type type() {
      return loop == Loop.LIST ? Type.listOf(result.type()) : Type.BOOLEAN;
    }

    @Override
    public List<Expr> children() {
      return List.of(list, where, result);
    }

    @Override
    public Expr with(List<Expr> children) {
      return new Iterate(loop, item, children.get(0), children.get(1), children.get(2));
    }

    @Override
    public List<Variable> localsOf(int child) {
      return child == 0 ? List.of() : List.of(item);
    }

    @Override
    public String toString() {
      String head = item + " IN " + list + " WHERE " + where;
      return loop == Loop.LIST
          ? "[" + head + " | " + result + "]"
          : loop.name().toLowerCase(Locale.ROOT) + "(" + head + ")";
    }
  }

  /** {@code reduce}, or with a check of the accumulator after each step {@code allReduce}. */
  record Reduce(
      Variable accumulator, Variable item, Expr list, Expr start, Expr step, @Nullable Expr check)
      implements Expr {
    @Override
    public Type type() {
      return check == null ? accumulator.type() : Type.BOOLEAN;
    }

    @Override
    public List<Expr> children() {
      return check == null ? List.of(list, start, step) : List.of(list, start, step, check);
    }

    @Override
    public Expr with(List<Expr> children) {
      return new Reduce(
          accumulator,
          item,
          children.get(0),
          children.get(1),
          children.get(2),
          check == null ? null : children.get(3));
    }

    @Override
    public List<Variable> localsOf(int child) {
      return child >= 2 ? List.of(item, accumulator) : List.of();
    }

    @Override
    public String toString() {
      return (check == null ? "reduce(" : "allReduce(")
          + accumulator
          + " = "
          + start
          + ", "
          + item
          + " IN "
          + list
          + " | "
          + step
          + (check == null ? "" : ", " + check)
          + ")";
    }
  }

  /**
   * An expression that runs earlier than the query asks, on rows that may yet be dropped. Where it
   * would fail it gives the fallback, and the original raises the error if the row gets that far.
   */
  record Lenient(Expr attempt, Constant fallback) implements Expr {
    @Override
    public Type type() {
      return attempt.type();
    }

    @Override
    public List<Expr> children() {
      return List.of(attempt);
    }

    @Override
    public Expr with(List<Expr> children) {
      return new Lenient(children.get(0), fallback);
    }

    @Override
    public String toString() {
      return "try(" + attempt + ")";
    }
  }

  /** A value, or else its error in a form that {@link Failures} can throw later. */
  record Caught(Expr attempt) implements Expr {
    @Override
    public Type type() {
      return Type.DATA.or(attempt.type());
    }

    @Override
    public List<Expr> children() {
      return List.of(attempt);
    }

    @Override
    public Expr with(List<Expr> children) {
      return new Caught(children.get(0));
    }

    @Override
    public String toString() {
      return "catch(" + attempt + ")";
    }
  }

  /** An aggregate. Its children are the arguments of {@code Accumulator.add}. */
  record Aggregation(Aggregator aggregator, boolean distinct, List<Expr> children) implements Expr {
    /** Whether a row that comes again changes nothing. */
    public boolean ignoresDuplicates() {
      return distinct || aggregator == Aggregator.MIN || aggregator == Aggregator.MAX;
    }

    @Override
    public Type type() {
      return aggregator.resultType(children.get(0).type());
    }

    @Override
    public Aggregation with(List<Expr> others) {
      return new Aggregation(aggregator, distinct, others);
    }

    @Override
    public String toString() {
      boolean rows = aggregator == Aggregator.COUNT && children.get(0).equals(Expressions.TRUE);
      return aggregator.title()
          + (distinct ? "(DISTINCT " : "(")
          + (rows ? "*" : Expressions.join(children, ", "))
          + ")";
    }
  }

  /**
   * A query inside an expression. The planner replaces it with a join.
   *
   * @param result what {@code COLLECT} gathers
   * @param imports the variables from outside that it uses
   */
  record Subquery(Yield kind, List<Clause> clauses, Expr result, List<Variable> imports)
      implements Expr {
    /** What its clauses and its result mention. */
    public Stream<Expr> expressions() {
      return Stream.concat(clauses.stream().flatMap(Clause::expressions), Stream.of(result));
    }

    /** The same query, which takes what it calls {@code name} from another variable. */
    public Subquery importing(Variable value, Variable name) {
      if (!imports.contains(name)) {
        return this;
      }
      Clause alias = new Clause.Let(Map.of(name, value));
      return new Subquery(
          kind,
          Stream.concat(Stream.of(alias), clauses.stream()).toList(),
          result,
          imports.stream().map(it -> it.equals(name) ? value : it).toList());
    }

    @Override
    public Type type() {
      return switch (kind) {
        case EXISTS -> Type.BOOLEAN;
        case COUNT -> Type.INTEGER;
        case COLLECT -> Type.listOf(result.type());
      };
    }

    @Override
    public List<Expr> children() {
      return List.copyOf(imports);
    }

    @Override
    public String toString() {
      return kind + " {...}";
    }
  }
}
