package io.cypherflow.query;

import io.cypherflow.CypherException;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.functions.ScalarFunction.Trait;
import io.cypherflow.query.Expr.Access;
import io.cypherflow.query.Expr.Call;
import io.cypherflow.query.Expr.Constant;
import io.cypherflow.query.Expr.Iterate;
import io.cypherflow.query.Expr.Logic;
import io.cypherflow.query.Expr.Subquery;
import io.cypherflow.syntax.Syntax.Connective;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds, inspects and rewrites expressions. */
public final class Expressions {
  public static final Constant TRUE = constant(true);
  public static final Constant NULL = constant(null);

  private Expressions() {}

  public static Constant constant(@Nullable Object value) {
    Kind kind = Kind.of(value);
    boolean nested = kind == Kind.LIST || kind == Kind.MAP;
    return new Constant(
        value,
        value == null ? Type.NULL : nested ? new Type(EnumSet.of(kind), Type.DATA) : Type.of(kind));
  }

  public static Expr call(ScalarFunction function, Expr... arguments) {
    return call(function, List.of(arguments));
  }

  /**
   * A call, or its value if that is known. A call that fails is left to fail when it is reached.
   */
  public static Expr call(ScalarFunction function, List<Expr> arguments) {
    Call call =
        new Call(
            function, arguments, function.resultType(arguments.stream().map(Expr::type).toList()));
    if (function.is(Trait.RANDOM) || !arguments.stream().allMatch(Constant.class::isInstance)) {
      return call;
    }
    try {
      return new Constant(evaluate(call), call.type());
    } catch (CypherException e) {
      return call;
    }
  }

  /** Whether the expression is made of constants and calls alone. */
  public static boolean isEvaluable(Expr expr) {
    return !contains(expr, part -> !(part instanceof Constant || part instanceof Call));
  }

  /** The value of an expression that {@link #isEvaluable}. */
  public static @Nullable Object evaluate(Expr expr) {
    return expr instanceof Call call
        ? call.function().call(call.children().stream().map(Expressions::evaluate).toArray())
        : ((Constant) expr).value();
  }

  public static Expr access(Expr owner, Field field) {
    if (owner instanceof Variable variable && variable.type().isElement()) {
      return new Attribute(variable, field);
    }
    return new Access(owner, field);
  }

  public static Expr not(Expr operand) {
    return call(Operators.NOT, operand);
  }

  public static Expr notNull(Expr operand) {
    return not(call(Operators.IS_NULL, operand));
  }

  public static Expr and(List<Expr> conjuncts) {
    return conjuncts.isEmpty()
        ? TRUE
        : conjuncts.size() == 1 ? conjuncts.get(0) : new Logic(Connective.AND, conjuncts);
  }

  /** The only argument, if the expression is a call of the function. */
  public static Optional<Expr> argumentOf(ScalarFunction function, Expr expr) {
    return isCall(function, expr) ? Optional.of(expr.children().get(0)) : Optional.empty();
  }

  /** The keys of a map, if the expression spells them out. */
  public static Optional<List<String>> keysOf(Expr map) {
    Expr keys = argumentOf(Operators.MAP, map).orElse(NULL);
    Collection<?> names =
        map instanceof Constant constant && constant.value() instanceof Map<?, ?> known
            ? known.keySet()
            : keys instanceof Constant listed && listed.value() instanceof List<?> all ? all : null;
    return Optional.ofNullable(names).map(it -> it.stream().map(String::valueOf).toList());
  }

  /** The value if the condition holds, and else null. */
  public static Expr onlyIf(Expr condition, Expr value) {
    return condition.equals(TRUE)
        ? value
        : new Expr.Case(List.of(condition, value, NULL), value.type());
  }

  public static boolean isCall(ScalarFunction function, Expr expr) {
    return expr instanceof Call call && call.function().equals(function);
  }

  /** The parts that must all be true, with {@code NOT} pushed through {@code OR}. */
  public static List<Expr> conjuncts(Expr predicate) {
    Expr negated = argumentOf(Operators.NOT, predicate).orElse(NULL);
    if (predicate instanceof Logic logic && logic.connective() == Connective.AND) {
      return logic.children().stream().flatMap(part -> conjuncts(part).stream()).toList();
    } else if (negated instanceof Logic logic && logic.connective() == Connective.OR) {
      return logic.children().stream().flatMap(part -> conjuncts(not(part)).stream()).toList();
    } else if (isCall(Operators.NOT, negated)) {
      return conjuncts(negated.children().get(0));
    }
    return predicate.equals(TRUE) ? List.of() : List.of(predicate);
  }

  public static boolean contains(Expr expr, Predicate<Expr> test) {
    if (test.test(expr)) {
      return true;
    }
    for (Expr child : expr.children()) {
      if (contains(child, test)) {
        return true;
      }
    }
    return false;
  }

  /** Visits every part of the expression, and of the queries inside it. */
  public static void forEachDeep(Expr expr, Consumer<Expr> visitor) {
    visitor.accept(expr);
    if (expr instanceof Subquery subquery) {
      subquery.expressions().forEach(inner -> forEachDeep(inner, visitor));
    }
    expr.children().forEach(child -> forEachDeep(child, visitor));
  }

  /** Replaces the outermost parts for which the rule gives something. */
  public static Expr rewrite(Expr expr, Function<Expr, @Nullable Expr> rule) {
    Expr replaced = rule.apply(expr);
    if (replaced != null) {
      return replaced;
    }
    List<Expr> children = new ArrayList<>();
    for (Expr child : expr.children()) {
      children.add(rewrite(child, rule));
    }
    return expr.with(children);
  }

  public static Expr substitute(Expr expr, Variable variable, Expr replacement) {
    return rewrite(expr, part -> variable.equals(part) ? replacement : null);
  }

  /** The columns that it reads from its row. */
  public static Set<Column> columns(Expr expr) {
    Set<Column> found = new LinkedHashSet<>();
    addColumns(expr, new ArrayList<>(), found);
    return found;
  }

  private static void addColumns(Expr expr, List<Variable> locals, Set<Column> found) {
    if (expr instanceof Column column) {
      if (!locals.contains(column.variable())) {
        found.add(column);
      }
      return;
    }
    List<Expr> children = expr.children();
    for (int i = 0; i < children.size(); i++) {
      int depth = locals.size();
      locals.addAll(expr.localsOf(i));
      addColumns(children.get(i), locals, found);
      locals.subList(depth, locals.size()).clear();
    }
  }

  /** The variables of its row that it depends on. */
  public static Set<Variable> variables(Expr expr) {
    Set<Variable> found = new LinkedHashSet<>();
    columns(expr).forEach(column -> found.add(column.variable()));
    return found;
  }

  /** Whether two evaluations may differ, perhaps through a subquery. */
  public static boolean isRandom(Expr expr) {
    return contains(
        expr,
        part ->
            part instanceof Subquery subquery
                ? subquery.expressions().anyMatch(Expressions::isRandom)
                : isRandomCall(part));
  }

  public static boolean isRandomCall(Expr expr) {
    return expr instanceof Call call && call.function().is(Trait.RANDOM);
  }

  /** Whether some row could make the predicate raise an error. */
  public static boolean mayFailAsPredicate(Expr predicate) {
    return !predicate.type().isAlways(Type.BOOLEAN) || mayFail(predicate);
  }

  public static boolean mayFail(Expr expr) {
    return contains(expr, Expressions::mayFailItself);
  }

  public static boolean hasSubqueryThatMayFail(Expr expr) {
    return contains(
        expr,
        part ->
            part instanceof Subquery subquery
                && subquery.expressions().anyMatch(Expressions::mayFail));
  }

  private static boolean mayFailItself(Expr expr) {
    List<Expr> children = expr.children();
    if (expr instanceof Call call) {
      return !call.function().is(Trait.NEVER_FAILS)
          || IntStream.range(0, children.size())
              .anyMatch(i -> !children.get(i).type().isAlways(call.function().parameter(i)));
    } else if (expr instanceof Logic) {
      return children.stream().anyMatch(child -> !child.type().isAlways(Type.BOOLEAN));
    } else if (expr instanceof Iterate loop) {
      return !loop.list().type().isAlways(Type.LIST) || !loop.where().type().isAlways(Type.BOOLEAN);
    } else if (expr instanceof Access access) {
      return !access.owner().type().isElement();
    }
    return !(expr instanceof Column || expr instanceof Constant || expr instanceof Expr.Caught);
  }

  static String join(List<Expr> parts, String separator) {
    StringJoiner text = new StringJoiner(separator);
    for (Expr part : parts) {
      boolean infix =
          part instanceof Logic || (part instanceof Call call && call.function().is(Trait.INFIX));
      text.add(infix && !separator.equals(", ") ? "(" + part + ")" : part.toString());
    }
    return text.toString();
  }
}
