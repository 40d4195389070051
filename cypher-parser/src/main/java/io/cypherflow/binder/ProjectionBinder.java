package io.cypherflow.binder;

import io.cypherflow.Position;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Clause.Group;
import io.cypherflow.query.Clause.Let;
import io.cypherflow.query.Clause.OrderBy;
import io.cypherflow.query.Clause.Page;
import io.cypherflow.query.Clause.Where;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Access;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement.Item;
import io.cypherflow.syntax.Statement.ProjectionClause;
import io.cypherflow.syntax.Statement.SortItem;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.SyntaxTrees;
import io.cypherflow.values.Errors;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a {@code WITH} or {@code RETURN}, and takes it apart into simple clauses. */
final class ProjectionBinder {
  private final Context context;
  private final Scope before;
  private final ProjectionClause syntax;
  private final List<Clause> clauses;

  private final List<Output> outputs = new ArrayList<>();
  private final Set<String> names = new HashSet<>();
  private final Map<Variable, Aggregation> aggregations = new LinkedHashMap<>();

  /** One column: its expression over the incoming rows, and the variable that will hold it. */
  private record Output(String name, Syntax written, Expr expr, Variable variable) {
    boolean aggregates() {
      return hasAggregation(expr);
    }
  }

  ProjectionBinder(Context context, Scope before, ProjectionClause syntax, List<Clause> clauses) {
    this.context = context;
    this.before = before;
    this.syntax = syntax;
    this.clauses = clauses;
  }

  /** Adds the clauses and gives the scope after them. */
  Scope bind() {
    bindOutputs();
    let(outputs.stream().filter(output -> !output.aggregates()), Output::expr);
    if (groups()) {
      group();
    }
    Scope after = before.cleared();
    Scope both = before.copy();
    after.setRecord(groups() ? null : before.record());
    for (Output output : outputs) {
      after.put(output.name(), output.variable());
      both.put(output.name(), output.variable());
    }
    if (!syntax.order().isEmpty()) {
      clauses.add(
          new OrderBy(
              syntax.order().stream().map(item -> sortKey(item, both)).toList(),
              syntax.order().stream().map(SortItem::descending).toList()));
    }
    if (syntax.skip() != null || syntax.limit() != null) {
      clauses.add(
          new Page(
              count(syntax.skip(), "SKIP", 0), count(syntax.limit(), "LIMIT", Page.UNLIMITED)));
    }
    if (syntax.where() != null) {
      clauses.add(new Where(predicate(syntax.where(), both)));
    }
    return after;
  }

  /** Whether rows are merged, so that only the outputs exist afterwards. */
  boolean groups() {
    return syntax.distinct() || outputs.stream().anyMatch(Output::aggregates);
  }

  private void bindOutputs() {
    if (syntax.star()) {
      new TreeMap<>(before.own())
          .forEach((name, expr) -> addOutput(name, new Syntax.Name(syntax.at(), name), expr));
    }
    ExpressionBinder binder = new ExpressionBinder(context, before).allowingAggregates();
    for (Item item : syntax.items()) {
      Position at = item.expression().at();
      Expr expr = binder.bind(item.expression());
      if (item.alias() != null) {
        addOutput(item.alias().name(), item.expression(), expr);
      } else if (item.expression() instanceof Syntax.Name name) {
        if (!syntax.star() || !before.own().containsKey(name.name())) {
          addOutput(name.name(), name, expr);
        }
      } else if (item.expression() instanceof Syntax.FunctionCall call
          && call.name().equalsIgnoreCase("size")
          && call.arguments().get(0) instanceof Syntax.PatternTest) {
        // The TCK refuses this one use of the old form.
        throw context.error(
            at,
            "The size of a pattern needs a name as a column",
            "Add AS and a name, or write COUNT { }.");
      } else if (syntax.returns()) {
        addOutput(item.text(), item.expression(), expr);
      } else {
        throw context.error(at, "An expression in WITH needs a name", "Add AS and a name.");
      }
    }
  }

  private void addOutput(String name, Syntax written, Expr expr) {
    if (!names.add(name)) {

      if (!syntax.star() || syntax.returns() || !before.own().containsKey(name)) {
        throw context.error(written.at(), "There already is a column `" + name + "`");
      }
      outputs.removeIf(output -> output.name().equals(name));
    }
    Variable variable =
        expr instanceof Variable same ? same : context.variables().named(name, expr.type());
    outputs.add(new Output(name, written, expr, variable));
  }

  private void let(Stream<Output> computed, Function<Output, Expr> definition) {
    Map<Variable, Expr> bindings = new LinkedHashMap<>();
    computed
        .filter(output -> !(output.expr() instanceof Variable))
        .forEach(output -> bindings.put(output.variable(), definition.apply(output)));
    if (!bindings.isEmpty()) {
      clauses.add(new Let(bindings));
    }
  }

  private void group() {
    List<Variable> keys =
        outputs.stream()
            .filter(output -> !output.aggregates())
            .map(Output::variable)
            .distinct()
            .toList();
    for (Output output : outputs) {
      if (output.expr() instanceof Aggregation aggregation) {
        aggregations.put(output.variable(), aggregation);
      }
    }
    List<Output> compound =
        outputs.stream()
            .filter(output -> output.aggregates() && !(output.expr() instanceof Aggregation))
            .toList();
    compound.forEach(output -> Expressions.forEachDeep(output.expr(), this::includeAggregation));
    clauses.add(new Group(keys, aggregations));
    let(compound.stream(), output -> afterGrouping(output.expr(), true, output.written().at()));
  }

  private void includeAggregation(Expr part) {
    if (part instanceof Aggregation aggregation
        && !aggregations.containsValue(aggregation)
        && outputs.stream().anyMatch(output -> Expressions.contains(output.expr(), part::equals))) {
      aggregations.put(context.variables().hidden("aggregate", aggregation.type()), aggregation);
    }
  }

  private Expr sortKey(SortItem item, Scope scope) {
    Syntax written = item.expression();
    Variable column = columnWrittenAs(written);
    if (column != null) {
      return column;
    }
    boolean aggregates =
        SyntaxTrees.contains(written, ProjectionBinder::isAggregate)
            && !SyntaxTrees.contains(written, Syntax.Nested.class::isInstance)
            && !aggregations.isEmpty();
    Expr key = binder(scope, aggregates).allowingAggregates().bind(written);
    if (hasAggregation(key) && aggregations.isEmpty()) {
      throw context.error(written.at(), "ORDER BY can only aggregate what its clause aggregates");
    }

    return afterGrouping(key, aggregates, written.at());
  }

  private static boolean isAggregate(Object syntax) {
    return syntax instanceof Syntax.CountRows
        || (syntax instanceof Syntax.FunctionCall call
            && Aggregator.named(call.name()).isPresent());
  }

  /**
   * A binder that knows the columns again when they are written out, or only those that aggregate.
   */
  private ExpressionBinder binder(Scope both, boolean onlyAggregates) {
    Scope scope = both.copy();
    for (Output output : outputs) {
      if (onlyAggregates
          ? output.aggregates()
          : !(output.written() instanceof Syntax.Name || output.expr() instanceof Expr.Constant)) {
        scope.add(
            new RepeatedColumn(output.written(), before, output.variable(), output.aggregates()));
      }
    }
    return new ExpressionBinder(context, scope);
  }

  private Expr predicate(Syntax written, Scope scope) {
    Variable column = columnWrittenAs(written);
    return column != null
        ? column
        : afterGrouping(binder(scope, false).predicate(written), false, written.at());
  }

  /**
   * As in Neo4j, a column's whole expression means that column even where an alias has taken one of
   * its names: {@code RETURN -x AS x ORDER BY -x} negates once. A bare name always means the alias.
   */
  private @Nullable Variable columnWrittenAs(Syntax written) {
    return outputs.stream()
        .filter(
            output ->
                !(written instanceof Syntax.Name) && SyntaxTrees.same(output.written(), written))
        .map(Output::variable)
        .findFirst()
        .orElse(null);
  }

  /** Reads keys and aggregates from their variables, and refuses whatever grouping has dropped. */
  private Expr afterGrouping(Expr expr, boolean besideAggregate, Position at) {
    if (!groups()) {
      return expr;
    }
    Expr rewritten = Expressions.rewrite(expr, part -> grouped(part, besideAggregate));
    if (hasAggregation(rewritten)) {
      throw context.error(at, "ORDER BY can only aggregate what its clause aggregates");
    }
    Set<Variable> dropped = Expressions.variables(rewritten);
    dropped.removeAll(aggregations.keySet());
    dropped.removeAll(before.outerVariables());
    dropped.remove(context.graph());
    outputs.forEach(output -> dropped.remove(output.variable()));
    if (!dropped.isEmpty()) {
      throw context.error(
          at,
          "Variable `"
              + dropped.iterator().next()
              + "` is not a grouping key, so it has no one value here",
          "Add it to the columns, or aggregate it.");
    }
    return rewritten;
  }

  private @Nullable Expr grouped(Expr part, boolean besideAggregate) {
    for (Map.Entry<Variable, Aggregation> entry : aggregations.entrySet()) {
      if (entry.getValue().equals(part)) {
        return entry.getKey();
      }
    }
    // Beside an aggregate, openCypher recognises a key only if it is a variable or a property.
    if (besideAggregate && !(part instanceof Column || part instanceof Access)) {
      return null;
    }
    return outputs.stream()
        .filter(output -> !(output.expr() instanceof Variable) && !output.aggregates())
        .filter(output -> output.expr().equals(part))
        .map(Output::variable)
        .findFirst()
        .orElse(null);
  }

  private long count(@Nullable Syntax count, String clause, long otherwise) {
    if (count == null) {
      return otherwise;
    }
    Object value = new ExpressionBinder(context, before).constant(count, clause);
    if (value instanceof Long number && number >= 0) {
      return number;
    }
    throw context.error(
        count.at(), clause + " takes an integer of 0 or more, but got " + Errors.describe(value));
  }

  private static boolean hasAggregation(Expr expr) {
    return Expressions.contains(expr, Aggregation.class::isInstance);
  }
}
