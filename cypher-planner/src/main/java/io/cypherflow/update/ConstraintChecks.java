package io.cypherflow.update;

import io.cypherflow.ErrorKind;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.TypeFunctions;
import io.cypherflow.functions.WriteFunctions;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Parser;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import io.cypherflow.values.TypePattern;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a constraint by queries that fail if they find an element that breaks it. */
public final class ConstraintChecks {
  private ConstraintChecks() {}

  static boolean mayBreak(List<WriteStep> steps, Constraint constraint) {
    for (WriteStep step : constraint.isIndex() ? List.<WriteStep>of() : steps) {
      if ((step instanceof WriteStep.Create create && creates(create, constraint))
          || (step instanceof WriteStep.Merge merge
              && creates(merge.create(), constraint)
              && !findsEqualOnes(merge.create(), constraint))
          || (step instanceof WriteStep.Edit edit
              && edit.changes().stream().anyMatch(it -> changes(it.assignment(), constraint)))) {
        return true;
      }
    }
    return false;
  }

  private static boolean creates(WriteStep.Create step, Constraint constraint) {
    return step.creations().stream()
        .anyMatch(
            it ->
                it.element().type().is(constraint.kind())
                    && (it.dynamic() || it.labels().contains(constraint.label())));
  }

  /** Whether a merge would have found any element that its new one could clash with. */
  private static boolean findsEqualOnes(WriteStep.Create merge, Constraint constraint) {
    return constraint.rule() == Constraint.Rule.UNIQUE
        && merge.creations().size() == 1
        && merge.creations().get(0) instanceof Clause.CreateVertex vertex
        && !vertex.dynamic()
        && vertex.labels().size() == 1
        && constraint.keys().containsAll(Expressions.keysOf(vertex.properties()).orElseThrow());
  }

  private static boolean changes(Assignment assignment, Constraint constraint) {
    return new Labels.Named(constraint.label()).dependsOn(assignment.labels())
        || constraint.keys().stream()
            .anyMatch(key -> assignment.mayChange(Type.of(constraint.kind()), new Field.Key(key)));
  }

  /**
   * The steps that fail if the constraint does not hold.
   *
   * @param written if they are known, the values of its keys in each element that may break it
   */
  public static List<WriteStep.Read> steps(
      Constraint constraint,
      @Nullable List<List<@Nullable Object>> written,
      Variable.Factory variables) {
    List<WriteStep.Read> steps = new ArrayList<>();
    TypePattern type = constraint.type().isEmpty() ? null : Parser.type(constraint.type());
    Predicate<@Nullable Object> breaks =
        value -> value == null ? constraint.requiresValues() : type != null && !type.admits(value);
    if ((constraint.requiresValues() || type != null)
        && (written == null || written.stream().flatMap(List::stream).anyMatch(breaks))) {
      constraint.keys().forEach(key -> steps.add(eachValue(constraint, key, type, variables)));
    }
    List<Object> suspects =
        written == null
            ? null
            : written.stream().flatMap(values -> Stream.ofNullable(values.get(0))).toList();
    if (constraint.isUnique() && (suspects == null || !suspects.isEmpty())) {
      steps.add(uniqueness(constraint, suspects, variables));
    }
    return steps;
  }

  /** Looks for a value that is not of the type, or without a type for one that is missing. */
  private static WriteStep.Read eachValue(
      Constraint constraint, String key, @Nullable TypePattern type, Variable.Factory variables) {
    Variable element = variables.hidden("element", Type.of(constraint.kind()));
    Expr value = Expressions.access(element, new Field.Key(key));
    List<Expr> predicates =
        type == null
            ? List.of(
                Expressions.not(Expressions.notNull(value)),
                Expressions.not(Expressions.access(element, new Field.Deleted())))
            : List.of(
                Expressions.notNull(value),
                Expressions.not(Expressions.call(TypeFunctions.isTyped(type), value)));
    return failing(
        List.of(
            new Clause.Match(
                pattern(element, new Labels.Named(constraint.label()), predicates, variables))),
        (constraint.kind() == Kind.VERTEX ? "A vertex" : "An edge")
            + (type == null ? " with %s lacks `" : " has %s in `")
            + key
            + "`, against the constraint "
            + constraint,
        type == null ? Expressions.access(element, Field.Part.PROPERTIES) : value,
        variables);
  }

  /** Takes the only values of its first key that could be repeated, if they are known. */
  private static WriteStep.Read uniqueness(
      Constraint constraint, @Nullable List<Object> suspects, Variable.Factory variables) {
    Variable element = variables.hidden("element", Type.of(constraint.kind()));
    List<Expr> keys =
        constraint.keys().stream()
            .map(key -> Expressions.access(element, new Field.Key(key)))
            .toList();
    List<Expr> predicates = new ArrayList<>(keys.stream().map(Expressions::notNull).toList());
    if (suspects != null) {
      predicates.add(Expressions.call(Operators.IN, keys.get(0), Expressions.constant(suspects)));
    }
    Variable values = variables.hidden("values", Type.DATA);
    Variable count = variables.hidden("count", Type.INTEGER);

    String message =
        "Several "
            + (constraint.kind() == Kind.VERTEX ? "vertices" : "edges")
            + " have %s, against the unique constraint "
            + constraint;
    return failing(
        List.of(
            new Clause.Match(
                pattern(element, new Labels.Named(constraint.label()), predicates, variables)),
            new Clause.Let(
                Map.of(
                    values,
                    Expressions.call(
                        Operators.MAP,
                        Stream.concat(
                                Stream.of(Expressions.constant(constraint.keys())), keys.stream())
                            .toList()))),
            new Clause.Group(
                List.of(values),
                Map.of(
                    count,
                    new Expr.Aggregation(Aggregator.COUNT, false, List.of(Expressions.TRUE)))),
            new Clause.Where(Expressions.call(Operators.GREATER, count, Expressions.constant(1L)))),
        message,
        values,
        variables);
  }

  /** A step that fails if the clauses give a row. The message has {@code %s} for the value. */
  private static WriteStep.Read failing(
      List<Clause> clauses, String message, Expr value, Variable.Factory variables) {
    Variable failure = variables.hidden("failure", Type.DATA);
    Expr raise =
        Expressions.call(
            WriteFunctions.FAIL,
            Expressions.constant(ErrorKind.CONSTRAINT_VALIDATION_FAILED.name()),
            Expressions.constant(message),
            value);
    return new WriteStep.Read(
        Stream.concat(clauses.stream(), Stream.of(new Clause.Let(Map.of(failure, raise)))).toList(),
        new Slot(0, List.of(failure), variables.hidden("serial", Type.BYTES)),
        WriteStep.Serials.NOTHING,
        true);
  }

  private static QueryGraph pattern(
      Variable element, Labels label, List<Expr> predicates, Variable.Factory variables) {
    if (element.type().is(Kind.VERTEX)) {
      return new QueryGraph(Map.of(element, label), List.of(), List.of(), predicates);
    }
    Variable source = variables.hidden("v", Type.VERTEX);
    Variable target = variables.hidden("v", Type.VERTEX);
    Map<Variable, Labels> ends = new LinkedHashMap<>();
    Stream.of(source, target).forEach(end -> ends.put(end, Labels.any()));
    return new QueryGraph(
        ends,
        List.of(new QueryGraph.QueryEdge(element, source, target, true, label)),
        List.of(),
        predicates);
  }
}
