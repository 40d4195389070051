package io.cypherflow.binder;

import io.cypherflow.CypherException;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.Copies;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.functions.ScalarFunction.Trait;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.Syntax.FunctionCall;
import io.cypherflow.syntax.Syntax.Operation;
import io.cypherflow.syntax.Syntax.PatternTest;
import io.cypherflow.syntax.Syntax.PropertyLookup;
import io.cypherflow.syntax.Syntax.Yield;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Resolves a call of a function or an aggregate, and checks its arguments.
 *
 * @param expressions binds the arguments
 * @param mayAggregate whether the call stands where an aggregate is allowed
 */
record FunctionBinder(
    Context context, Scope scope, ExpressionBinder expressions, boolean mayAggregate) {
  Expr countRows(Syntax call) {
    requireAggregates(call);
    return new Aggregation(Aggregator.COUNT, false, List.of(Expressions.TRUE));
  }

  Expr call(FunctionCall call) {
    Optional<Aggregator> aggregator = Aggregator.named(call.name());
    if (aggregator.isPresent()) {
      return aggregation(aggregator.get(), call);
    } else if (call.distinct()) {
      throw context.error(call.at(), "Only an aggregating function takes DISTINCT");
    } else if (LoadBinder.asksForPlace(call)
        && context.settings().functions().named(call.name()).isEmpty()) {
      requireArguments(call, 0, 0);
      return LoadBinder.place(call, scope);
    } else if (call.name().equalsIgnoreCase("exists")) {
      requireArguments(call, 1, 1);
      Syntax argument = call.arguments().get(0);
      if (!(argument instanceof PatternTest
          || argument instanceof PropertyLookup
          || argument instanceof Operation)) {
        throw context.error(argument.at(), "exists() takes a property or a pattern");
      }
      return argument instanceof PatternTest test
          ? expressions.patternTest(test, Yield.EXISTS)
          : Expressions.notNull(expressions.bind(argument));
    }
    if (call.name().equalsIgnoreCase("size")
        && call.arguments().size() == 1
        && call.arguments().get(0) instanceof PatternTest test) {
      return expressions.patternTest(test, Yield.COUNT);
    }
    ScalarFunction function =
        context.settings().functions().named(call.name()).orElseThrow(() -> unknown(call));
    List<Expr> arguments = new ArrayList<>();
    if (function.is(Trait.CLOCKED)) {
      arguments.add(Expressions.constant(context.now()));
    }
    requireArguments(
        call,
        function.minArguments() - arguments.size(),
        function.maxArguments() - arguments.size());
    return withFields(function, expressions.arguments(function, arguments, call.arguments()));
  }

  /** Shows the planner which calls read an element's data. */
  private Expr withFields(ScalarFunction function, List<Expr> arguments) {
    Variable graph = context.graph();
    if (graph != null && List.of("id", "elementId").contains(function.name())) {
      return Expressions.call(function, Expressions.call(Copies.ORIGINAL, arguments.get(0), graph));
    }
    if (function.equals(GraphFunctions.PROPERTIES)
        || function.equals(GraphFunctions.KEYS)
        || (function.name().equals("point") && arguments.get(0).type().mayBe(Type.ELEMENT))) {
      return Expressions.call(
          function, context.deletions().access(arguments.get(0), Field.Part.PROPERTIES));
    }
    for (Field.Part part : Field.Part.values()) {
      if (part.function().equals(function)) {
        return context.deletions().access(arguments.get(0), part);
      }
    }
    return Expressions.call(function, arguments);
  }

  private CypherException unknown(FunctionCall call) {
    Set<String> names = new HashSet<>(context.settings().functions().names());
    Arrays.stream(Aggregator.values()).forEach(aggregator -> names.add(aggregator.title()));
    return context.error(
        call.at(),
        "Unknown function `" + call.name() + "`",
        Equivalents.adviceFor(call.name(), names));
  }

  private void requireArguments(FunctionCall call, int min, int max) {
    int given = call.arguments().size();
    if (given < min || given > max) {
      String wanted = min == max ? "" + min : given < min ? "at least " + min : "at most " + max;
      throw context.error(
          call.at(), call.name() + "() got " + given + " arguments but takes " + wanted);
    }
  }

  private void requireAggregates(Syntax call) {
    if (!mayAggregate) {
      throw context.error(
          call.at(),
          "An aggregate cannot stand here",
          "It belongs in a column of WITH or RETURN, outside other aggregates and loops.");
    }
  }

  private Expr aggregation(Aggregator aggregator, FunctionCall call) {
    requireAggregates(call);
    requireArguments(call, aggregator.arity(), aggregator.arity());
    List<Expr> arguments =
        call.arguments().stream()
            .map(
                argument ->
                    expressions
                        .inside(scope)
                        .typed(argument, aggregator.parameter(), aggregator.title() + "()"))
            .toList();
    if (arguments.stream()
        .anyMatch(argument -> Expressions.contains(argument, Expressions::isRandomCall))) {
      throw context.error(
          call.at(), "An aggregate cannot take a random value", "Compute it in a WITH before.");
    }
    return new Aggregation(aggregator, call.distinct(), arguments);
  }
}
