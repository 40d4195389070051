package io.cypherflow.binder;

import io.cypherflow.Element;
import io.cypherflow.ErrorKind;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.functions.ScalarFunction.Trait;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Case;
import io.cypherflow.query.Expr.Constant;
import io.cypherflow.query.Expr.Iterate;
import io.cypherflow.query.Expr.Logic;
import io.cypherflow.query.Expr.Reduce;
import io.cypherflow.query.Expr.Subquery;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.Syntax.Conditional;
import io.cypherflow.syntax.Syntax.CountRows;
import io.cypherflow.syntax.Syntax.FunctionCall;
import io.cypherflow.syntax.Syntax.Iteration;
import io.cypherflow.syntax.Syntax.LabelTest;
import io.cypherflow.syntax.Syntax.Literal;
import io.cypherflow.syntax.Syntax.Logical;
import io.cypherflow.syntax.Syntax.Name;
import io.cypherflow.syntax.Syntax.Nested;
import io.cypherflow.syntax.Syntax.Operation;
import io.cypherflow.syntax.Syntax.Parameter;
import io.cypherflow.syntax.Syntax.PatternTest;
import io.cypherflow.syntax.Syntax.PropertyLookup;
import io.cypherflow.syntax.Syntax.Reduction;
import io.cypherflow.syntax.Syntax.Yield;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Spelling;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves the names in an expression and checks its types. */
final class ExpressionBinder {

  private static final Type HAS_PROPERTIES =
      Type.ELEMENT.or(Type.MAP).or(Type.INSTANT).or(Type.DURATION).or(Type.POINT);

  private final Context context;
  private final Scope scope;
  private final boolean mayAggregate;
  private int depth;

  /** Gives the subject of the innermost {@code CASE} that has one. */
  private Supplier<Expr> subject = () -> Expressions.NULL;

  ExpressionBinder(Context context, Scope scope) {
    this(context, scope, false, 0);
  }

  private ExpressionBinder(Context context, Scope scope, boolean mayAggregate, int depth) {
    this.context = context;
    this.scope = scope;
    this.mayAggregate = mayAggregate;
    this.depth = depth;
  }

  ExpressionBinder allowingAggregates() {
    return new ExpressionBinder(context, scope, true, depth);
  }

  private FunctionBinder functions() {
    return new FunctionBinder(context, scope, this, mayAggregate);
  }

  ExpressionBinder inside(Scope inner) {
    return new ExpressionBinder(context, inner, false, depth);
  }

  /** Binds an expression whose truth is asked for. Only there can a bare pattern stand. */
  Expr predicate(Syntax syntax) {
    return syntax instanceof PatternTest test
        ? patternTest(test, Yield.EXISTS)
        : typed(syntax, Type.BOOLEAN, "A condition");
  }

  @Nullable Object constant(Syntax syntax, String user) {
    Expr expr = bind(syntax);
    if (!Expressions.isEvaluable(expr)) {
      throw context.error(
          syntax.at(), user + " takes only literals, parameters and functions of them");
    }
    return Expressions.evaluate(expr);
  }

  Expr bind(Syntax syntax) {
    context.size().addTerm(syntax.at());
    if (++depth > Limits.DEPTH) {
      throw context.error(
          syntax.at(), "This expression nests more than " + Limits.DEPTH + " operators deep");
    }
    Expr bound = scope.columnRepeatedBy(syntax);
    bound = bound != null ? bound : dispatch(syntax);
    depth--;
    return bound;
  }

  private Expr dispatch(Syntax syntax) {
    if (syntax instanceof Literal literal) {
      return Expressions.constant(literal.value());
    } else if (syntax instanceof Name name) {
      return name(name);
    } else if (syntax instanceof Parameter parameter) {
      return parameter(parameter);
    } else if (syntax instanceof PropertyLookup lookup) {
      return property(lookup);
    } else if (syntax instanceof LabelTest test) {
      Expr owner = typed(test.owner(), Type.ELEMENT, "A label test");
      context.mention(owner.type(), test.labels(), test.at());
      DynamicLabels dynamic = new DynamicLabels(this);
      return dynamic.test(
          dynamic.resolve(test.labels()),
          owner.type().is(Kind.EDGE),
          field -> context.deletions().access(owner, field));
    } else if (syntax instanceof Syntax.Subject) {
      return subject.get();
    } else if (syntax instanceof Operation operation) {
      return operation(operation);
    } else if (syntax instanceof Logical logical) {
      return new Logic(
          logical.connective(), logical.operands().stream().map(this::predicate).toList());
    } else if (syntax instanceof FunctionCall call) {
      return functions().call(call);
    } else if (syntax instanceof CountRows) {
      return functions().countRows(syntax);
    } else if (syntax instanceof Conditional conditional) {
      return conditional(conditional);
    } else if (syntax instanceof Iteration iteration) {
      return iteration(iteration);
    } else if (syntax instanceof Reduction reduction) {
      return reduction(reduction);
    } else if (syntax instanceof Nested nested) {
      return subquery(nested);
    }
    throw context.error(
        syntax.at(),
        "A bare pattern can only be a condition",
        "Use EXISTS { }, COUNT { } or a pattern comprehension.");
  }

  Expr typed(Syntax syntax, Type wanted, String user) {
    Expr expr = bind(syntax);
    if (!expr.type().mayBe(wanted)) {
      throw context.error(syntax.at(), user + " expects " + wanted + " but got " + expr.type());
    }
    return expr;
  }

  private Expr name(Name name) {
    Expr meaning = scope.find(name.name());
    // A variable of such a name wins.
    if (meaning == null && name.name().matches("(?i)nan|inf|infinity")) {
      return Expressions.constant(
          name.name().equalsIgnoreCase("nan") ? Double.NaN : Double.POSITIVE_INFINITY);
    } else if (meaning == null) {
      throw context.error(
          name.at(),
          "Unknown variable `" + name.name() + "`",
          Spelling.hint(name.name(), scope.visibleNames()));
    }
    return meaning;
  }

  private Expr parameter(Parameter parameter) {
    Map<String, @Nullable Object> given = context.settings().parameters();
    if (!given.containsKey(parameter.name())) {
      throw context
          .text()
          .error(
              ErrorKind.PARAMETER_MISSING,
              parameter.at(),
              "Parameter `$" + parameter.name() + "` has no value",
              Spelling.hint(parameter.name(), given.keySet()));
    }
    Object value = given.get(parameter.name());
    if (value instanceof Slot.Supply) {
      throw context.unsupported(
          parameter.at(),
          "`$" + parameter.name() + "` is a data set, which can only be unwound",
          "Write UNWIND $" + parameter.name() + " AS row.");
    }
    List<Element> elements = new ArrayList<>();
    Values.forEachElement(value, elements::add);
    if (!elements.isEmpty() && context.settings().purpose() == Binder.Purpose.UPDATE) {
      // It may be another graph's, and an edge to it would then lead nowhere.
      throw context.unsupported(
          parameter.at(),
          "A statement that writes takes no vertex or edge as a parameter",
          "Pass its id, and match it by id().");
    }
    // A query is valid or not whatever its parameters are, so their types stay open.
    return new Constant(value, elements.isEmpty() ? Type.DATA : Type.ANY);
  }

  private Expr property(PropertyLookup lookup) {
    Expr owner = bind(lookup.owner());
    if (!owner.type().mayBe(HAS_PROPERTIES)) {
      // The TCK has a path's property as a syntax error, and all others as type errors.
      ErrorKind kind = owner.type().is(Kind.PATH) ? ErrorKind.SYNTAX_ERROR : ErrorKind.TYPE_ERROR;
      throw context
          .text()
          .error(kind, lookup.at(), "A value of type " + owner.type() + " has no properties", "");
    } else if (owner instanceof Constant constant
        && constant.value() instanceof Map<?, ?> map
        && !owner.type().mayHoldElements()) {
      return new Constant(map.get(lookup.key()), Type.DATA);
    }
    context.mention(owner.type(), lookup.key(), lookup.at());
    return context.deletions().access(owner, new Field.Key(lookup.key()));
  }

  private Expr operation(Operation operation) {
    ScalarFunction operator = operation.operator();
    if (operator.equals(Operators.NOT)) {
      return Expressions.not(predicate(operation.operands().get(0)));
    }
    List<Expr> operands = arguments(operator, new ArrayList<>(), operation.operands());
    if (operator.equals(Operators.SUBSCRIPT)
        && operands.get(0).type().mayBe(Type.ELEMENT)
        && operands.get(1).type().mayBe(Kind.STRING)) {
      if (operands.get(0).type().isElement()
          && operands.get(1) instanceof Constant key
          && key.value() instanceof String name) {
        return context.deletions().access(operands.get(0), new Field.Key(name));
      }
      operands.set(0, context.deletions().access(operands.get(0), Field.Part.PROPERTIES));
    }
    return Expressions.call(operator, operands);
  }

  List<Expr> arguments(ScalarFunction function, List<Expr> bound, List<Syntax> written) {
    for (Syntax argument : written) {
      Type wanted = function.is(Trait.CHECKS_LATE) ? Type.ANY : function.parameter(bound.size());
      bound.add(typed(argument, wanted, function.toString()));
    }
    return bound;
  }

  private Expr conditional(Conditional conditional) {
    Syntax written = conditional.subject();
    if (written == null) {
      return cases(conditional, this::predicate);
    }
    Expr first = bind(written);
    if (!Expressions.isRandom(first)) {
      // Binding each copy counts it in the query's size.
      Deque<Expr> unused = new ArrayDeque<>(List.of(first));
      return cases(
          conditional,
          test -> withSubject(() -> unused.isEmpty() ? bind(written) : unused.pop(), test));
    }
    // A loop over one item, so that every WHEN sees the same draw.
    Variable drawn = context.variables().hidden("subject", first.type());
    Expr once =
        new Iterate(
            Syntax.Loop.LIST,
            drawn,
            Expressions.call(Operators.LIST, first),
            Expressions.TRUE,
            cases(conditional, test -> withSubject(() -> drawn, test)));
    return Expressions.call(Operators.SUBSCRIPT, once, Expressions.constant(0L));
  }

  private Expr withSubject(Supplier<Expr> given, Syntax test) {
    Supplier<Expr> outer = subject;
    subject = given;
    Expr bound = predicate(test);
    subject = outer;
    return bound;
  }

  private Expr cases(Conditional conditional, Function<Syntax, Expr> condition) {
    List<Expr> parts = new ArrayList<>();
    Expr otherwise = bind(conditional.otherwise());
    Type type = otherwise.type();
    for (int i = 0; i < conditional.conditions().size(); i++) {
      parts.add(condition.apply(conditional.conditions().get(i)));
      parts.add(bind(conditional.results().get(i)));
      type = type.or(parts.get(parts.size() - 1).type());
    }
    parts.add(otherwise);
    return new Case(parts, type);
  }

  private Expr iteration(Iteration iteration) {
    Expr list = typed(iteration.list(), Type.LIST, "IN");
    Variable item = context.variables().named(iteration.item().name(), list.type().item());
    ExpressionBinder body = inside(scope.with(item));
    return new Iterate(
        iteration.loop(),
        item,
        list,
        iteration.where() == null ? Expressions.TRUE : body.predicate(iteration.where()),
        iteration.result() == null ? item : body.bind(iteration.result()));
  }

  private Expr reduction(Reduction reduction) {
    Expr start = bind(reduction.start());
    Expr list = typed(reduction.list(), Type.LIST, "IN");
    Variable item = context.variables().named(reduction.item().name(), list.type().item());
    // The step's type depends on the accumulator's, so assume no elements until it shows some.
    Reduce plain =
        reduce(reduction, start.type().mayHoldElements() ? Type.ANY : Type.DATA, item, list, start);
    boolean consistent =
        plain.accumulator().type().mayHoldElements() || !plain.step().type().mayHoldElements();
    return consistent ? plain : reduce(reduction, Type.ANY, item, list, start);
  }

  private Reduce reduce(Reduction reduction, Type type, Variable item, Expr list, Expr start) {
    Variable accumulator = context.variables().named(reduction.accumulator().name(), type);
    ExpressionBinder body = inside(scope.with(accumulator).with(item));
    Expr step = body.bind(reduction.step());
    Expr check = reduction.check() == null ? null : body.predicate(reduction.check());
    if (check != null
        && Stream.of(step, check)
            .anyMatch(part -> Expressions.contains(part, Subquery.class::isInstance))) {
      throw context.unsupported(
          reduction.at(),
          "allReduce() cannot hold a pattern",
          "Compute its values in a list before.");
    } else if (Expressions.contains(
        step,
        part -> part instanceof Subquery && Expressions.variables(part).contains(accumulator))) {
      throw context.unsupported(
          reduction.at(), "A pattern inside reduce() cannot use the accumulator", "");
    }
    return new Reduce(accumulator, item, list, start, step, check);
  }

  Expr patternTest(PatternTest test, Yield kind) {
    Predicate<Variable> outside = context.variables().madeSoFar();
    Scope inner = new Scope(scope);
    List<Clause> clauses = new MatchBinder(context, inner).bind(List.of(test.path()), null);
    for (String name : inner.own().keySet()) {
      if (scope.find(name) == null) {
        throw context.error(
            test.at(),
            "A bare pattern cannot introduce the variable `" + name + "`",
            "Leave the name out, or use EXISTS { }.");
      }
    }
    return subquery(kind, clauses, Expressions.TRUE, outside);
  }

  private Expr subquery(Nested nested) {
    Predicate<Variable> outside = context.variables().madeSoFar();
    CheckedQuery query = QueryBinder.inExpression(context, scope).bind(nested.query());
    if (nested.kind() != Yield.COLLECT) {
      return subquery(nested.kind(), query.clauses(), Expressions.TRUE, outside);
    } else if (query.columns().size() != 1) {
      throw context.error(nested.at(), "COLLECT { } must return exactly one column");
    }
    return subquery(
        Yield.COLLECT, query.clauses(), query.columns().values().iterator().next(), outside);
  }

  private static Expr subquery(
      Yield kind, List<Clause> clauses, Expr result, Predicate<Variable> outside) {
    Stream<Expr> used =
        Stream.concat(clauses.stream().flatMap(Clause::expressions), Stream.of(result));
    return new Subquery(kind, clauses, result, Context.imports(used, outside));
  }
}
