package io.cypherflow.syntax;

import io.cypherflow.Position;
import io.cypherflow.functions.ScalarFunction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it was written. */
public sealed interface Syntax {
  Position at();

  record Literal(Position at, @Nullable Object value) implements Syntax {}

  record Parameter(Position at, String name) implements Syntax {}

  record Name(Position at, String name) implements Syntax {}

  record PropertyLookup(Position at, Syntax owner, String key) implements Syntax {}

  record LabelTest(Position at, Syntax owner, Labels labels) implements Syntax {}

  /**
   * Anything with a symbol or keyword that evaluates all its operands: {@code +}, lists, slices.
   */
  record Operation(Position at, ScalarFunction operator, List<Syntax> operands) implements Syntax {}

  record Logical(Position at, Connective connective, List<Syntax> operands) implements Syntax {}

  record FunctionCall(Position at, String name, boolean distinct, List<Syntax> arguments)
      implements Syntax {}

  record CountRows(Position at) implements Syntax {}

  /** In a condition of a {@code CASE}, its subject. */
  record Subject(Position at) implements Syntax {}

  /** {@code CASE}. */
  record Conditional(
      Position at,
      @Nullable Syntax subject,
      List<Syntax> conditions,
      List<Syntax> results,
      Syntax otherwise)
      implements Syntax {}

  /** A list comprehension or a quantifier. */
  record Iteration(
      Position at,
      Loop loop,
      Name item,
      Syntax list,
      @Nullable Syntax where,
      @Nullable Syntax result)
      implements Syntax {}

  /** {@code reduce}, or with a check {@code allReduce}. */
  record Reduction(
      Position at,
      Name accumulator,
      Syntax start,
      Name item,
      Syntax list,
      Syntax step,
      @Nullable Syntax check)
      implements Syntax {}

  /** A bare pattern, which is true if it has a match. */
  record PatternTest(Position at, PathPattern path) implements Syntax {}

  /** {@code EXISTS}, {@code COUNT} or {@code COLLECT} of a query, or a pattern comprehension. */
  record Nested(Position at, Yield kind, Statement.Query query) implements Syntax {}

  enum Connective {
    AND,
    OR,
    XOR
  }

  /** What a loop over a list gives. */
  enum Loop {
    LIST,
    ALL,
    ANY,
    NONE,
    SINGLE
  }

  /** What a subquery's rows are turned into. */
  enum Yield {
    EXISTS,
    COUNT,
    COLLECT
  }
}
