package io.cypherflow.binder;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ErrorKind;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.TypeFunctions;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Procedure;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Signature;
import io.cypherflow.syntax.Statement;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks the calls of subqueries and of procedures, and adds what they give to the scope. */
record CallBinder(Context context, Scope scope, boolean mayWrite) {
  /** In rows, as in Neo4j. */
  private static final long USUAL_TRANSACTION = 1000;

  List<Clause> subquery(Statement.SubqueryClause call) {
    Predicate<Variable> outside = context.variables().madeSoFar();
    CheckedQuery query =
        QueryBinder.inCall(context, part -> imported(call, part), mayWrite).bind(call.query());
    if (query.columns().isEmpty()
        && !call.writes()
        && !(last(call.query()) instanceof Statement.FinishClause)) {
      throw context.error(call.at(), "A subquery must end with RETURN, unless it writes");
    }
    // Copies, since an output may be an import, and must be null without a row.
    Map<Variable, Expr> outputs = new LinkedHashMap<>();
    query
        .columns()
        .forEach(
            (name, column) ->
                outputs.put(
                    context.declare(scope, new Syntax.Name(call.at(), name), column.type()),
                    column));
    List<Clause> inner = new ArrayList<>(query.clauses());
    if (!outputs.isEmpty()) {
      inner.add(new Clause.Let(outputs));
    }
    Clause.Subcall bound =
        new Clause.Subcall(
            inner,
            Context.imports(inner.stream().flatMap(Clause::expressions), outside),
            List.copyOf(outputs.keySet()),
            call.optional());
    return inTransactions(call, bound);
  }

  /** Under {@code ON ERROR FAIL} all rows succeed or none does, so they are one transaction. */
  private List<Clause> inTransactions(Statement.SubqueryClause call, Clause.Subcall bound) {
    Statement.Transactions given = call.transactions();
    Variable status =
        given == null || given.status() == null
            ? null
            : context.declare(scope, given.status(), Type.mapOf(Type.DATA));
    if (given != null && given.onError() != Statement.OnError.FAIL && call.writes()) {
      return List.of(
          new Clause.WritingCall(
              bound,
              new Clause.Transactions(
                  size(given), given.onError() == Statement.OnError.CONTINUE, status)));
    }
    List<Clause> clauses = new ArrayList<>();
    if (call.writes() || !bound.outputs().isEmpty()) {
      clauses.add(call.writes() ? new Clause.WritingCall(bound, null) : bound);
    }
    if (status != null) {
      clauses.add(
          new Clause.Let(
              Map.of(
                  status, Expressions.constant(Clause.Transactions.outcome("statement", null)))));
    }
    return clauses;
  }

  private long size(Statement.Transactions transactions) {
    Syntax written = transactions.size();
    if (written == null) {
      return USUAL_TRANSACTION;
    } else if (new ExpressionBinder(context, new Scope(null)).constant(written, "OF ... ROWS")
            instanceof Long rows
        && rows > 0) {
      return rows;
    }
    throw context.error(written.at(), "OF ... ROWS takes a positive integer");
  }

  private static Statement.ClauseSyntax last(Statement.Query query) {
    List<Statement.ClauseSyntax> part = query.parts().get(0);
    return part.get(part.size() - 1);
  }

  /**
   * What is listed after {@code CALL} stays visible. What a leading {@code WITH} names goes as any
   * variable does.
   */
  private Scope imported(Statement.SubqueryClause call, List<Statement.ClauseSyntax> part) {
    Scope visible = new Scope(null);
    if (call.imports() != null) {
      call.imports()
          .forEach(
              name -> visible.put(name.name(), new ExpressionBinder(context, scope).bind(name)));
    } else if (!(part.get(0) instanceof Statement.ProjectionClause with) || with.returns()) {
      return visible;
    }
    if (call.importsAll() || call.imports() == null) {
      scope.visibleNames().forEach(name -> visible.put(name, requireNonNull(scope.find(name))));
    }
    return call.imports() == null ? visible : new Scope(visible);
  }

  /**
   * A call that is a whole query needs no {@code YIELD}, and may take its arguments from
   * parameters.
   */
  List<Clause> procedure(Statement.ProcedureClause call, boolean alone) {
    boolean shows = call.name().startsWith("SHOW ");
    Procedure procedure =
        shows
            ? Listings.named(call.name(), context.settings())
            : context.settings().procedures().all().get(call.name());
    if (procedure == null) {
      throw context
          .text()
          .error(
              ErrorKind.PROCEDURE_ERROR,
              call.at(),
              "There is no procedure `" + call.name() + "`",
              context.settings().procedures().adviceFor(call.name()));
    }
    if (call.optional() && call.writes()) {
      throw context.unsupported(
          call.at(),
          "OPTIONAL CALL cannot take a procedure that writes",
          "Put the call in OPTIONAL CALL (*) { }.");
    }
    List<Signature.Port> outputs = procedure.signature().outputs();
    if (!alone && !shows && (call.yieldsAll() || (call.yields().isEmpty() && !outputs.isEmpty()))) {
      throw context.error(
          call.at(),
          "A call inside a query must name what it yields",
          "Write YIELD "
              + outputs.stream().map(Signature.Port::name).collect(Collectors.joining(", "))
              + ".");
    }
    Predicate<Variable> outside = context.variables().madeSoFar();
    List<Clause> clauses = new ArrayList<>();
    List<Expr> results =
        results(call, procedure, arguments(call, procedure.signature(), alone), clauses);
    Map<Variable, Expr> yielded = new LinkedHashMap<>();
    for (Statement.Yielded item :
        !call.yields().isEmpty()
            ? call.yields()
            : outputs.stream()
                .limit(
                    shows && !call.yieldsAll()
                        ? Listings.usualColumns(call.name())
                        : outputs.size())
                .map(
                    port ->
                        new Statement.Yielded(port.name(), new Syntax.Name(call.at(), port.name())))
                .toList()) {
      List<String> names = outputs.stream().map(Signature.Port::name).toList();
      int index = names.indexOf(item.field());
      if (index < 0) {
        throw context.error(
            item.variable().at(),
            "`" + call.name() + "` yields no `" + item.field() + "`",
            "It yields " + String.join(", ", names) + ".");
      }
      // A picture's elements are in no graph, so no scan may be asked for them.
      Type type =
          procedure.body() instanceof Procedure.Query
              ? results.get(index).type()
              : outputs.get(index).type().toType();
      yielded.put(context.declare(scope, item.variable(), type), results.get(index));
    }
    clauses.add(new Clause.Let(yielded));
    if (call.where() != null) {
      clauses.add(new Clause.Where(new ExpressionBinder(context, scope).predicate(call.where())));
    }
    return !call.optional()
        ? clauses
        : List.of(
            new Clause.Subcall(
                clauses,
                Context.imports(clauses.stream().flatMap(Clause::expressions), outside),
                List.copyOf(yielded.keySet()),
                true));
  }

  private List<Expr> arguments(Statement.ProcedureClause call, Signature signature, boolean alone) {
    List<Signature.Port> inputs = signature.inputs();
    List<Syntax> given = call.arguments();
    if (given == null
        ? !alone && !inputs.isEmpty()
        : given.size() > inputs.size()
            || inputs.stream().skip(given.size()).anyMatch(port -> port.otherwise() == null)) {
      throw context.error(
          call.at(),
          "`" + call.name() + "` got " + (given == null ? 0 : given.size()) + " arguments",
          "Its signature is " + signature.text() + ".");
    }
    List<Expr> arguments = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      Signature.Port port = inputs.get(i);
      boolean named =
          given == null
              && (port.otherwise() == null
                  || context.settings().parameters().containsKey(port.name()));
      Syntax written =
          named
              ? new Syntax.Parameter(call.at(), port.name())
              : given != null && i < given.size() ? given.get(i) : requireNonNull(port.otherwise());
      Type type = port.type().toType();
      Expr value =
          new ExpressionBinder(context, scope)
              .typed(
                  written,
                  type.mayBe(Kind.FLOAT) ? type.or(Type.INTEGER) : type,
                  "`" + port.name() + "`");
      arguments.add(
          Expressions.call(
              TypeFunctions.as(port.type(), "`" + port.name() + "` of " + signature.name()),
              value));
    }
    return arguments;
  }

  /** Adds the clauses that give a row for each result, and gives the outputs. */
  private List<Expr> results(
      Statement.ProcedureClause call,
      Procedure procedure,
      List<Expr> arguments,
      List<Clause> clauses) {
    List<Signature.Port> outputs = procedure.signature().outputs();
    if (procedure.body() instanceof Procedure.Query query) {
      return expansion(call, procedure.signature(), query, arguments, clauses);
    }
    if (procedure.body() instanceof Procedure.Dataflow flow) {
      List<Variable> results =
          outputs.stream()
              .map(port -> context.variables().hidden(port.name(), port.type().toType()))
              .toList();
      clauses.addAll(invocation(call, flow, arguments, results));
      return List.copyOf(results);
    }
    Variable result =
        context
            .variables()
            .hidden(
                "result",
                Type.listOf(
                    Type.union(outputs.stream().map(port -> port.type().toType()).toList())));
    // Not by Expressions.call, which would run it at once.
    clauses.add(
        new Clause.Unwinding(
            new Expr.Call(
                ((Procedure.EachRow) procedure.body()).function(),
                arguments,
                Type.listOf(result.type())),
            result));
    return IntStream.range(0, outputs.size())
        .mapToObj(
            i -> Expressions.call(Operators.SUBSCRIPT, result, Expressions.constant((long) i)))
        .toList();
  }

  private List<Expr> expansion(
      Statement.ProcedureClause call,
      Signature signature,
      Procedure.Query query,
      List<Expr> arguments,
      List<Clause> clauses) {
    if (call.writes()) {
      QueryBinder.requireWritable(context, mayWrite, call);
    }
    Scope inputs = new Scope(null);
    List<Clause> inner = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      Variable input =
          context.variables().named(signature.inputs().get(i).name(), arguments.get(i).type());
      inputs.put(input.name(), input);
      inner.add(new Clause.Let(Map.of(input, arguments.get(i))));
    }
    Statement statement = Parser.statement(query.text());
    CheckedQuery bound =
        QueryBinder.inCall(context.inside(statement.text()), part -> inputs.copy(), call.writes())
            .bind(statement.query());
    inner.addAll(bound.clauses());
    List<Variable> columns = List.copyOf(bound.columns().values());
    List<Variable> imports =
        arguments.stream().flatMap(it -> Expressions.variables(it).stream()).distinct().toList();
    clauses.addAll(
        call.writes() ? inner : List.of(new Clause.Subcall(inner, imports, columns, false)));
    return List.copyOf(columns);
  }

  private List<Clause> invocation(
      Statement.ProcedureClause call,
      Procedure.Dataflow flow,
      List<Expr> arguments,
      List<Variable> results) {
    if (context.graph() != null) {
      throw context.unsupported(
          call.at(),
          "`" + call.name() + "` cannot run on each graph of a collection",
          "Call it on one graph.");
    }
    List<Expr> ofRow = new ArrayList<>(arguments.subList(0, flow.rowArguments()));
    List<Expr> fixed = new ArrayList<>(arguments.subList(flow.rowArguments(), arguments.size()));
    String setting = flow.rowSetting();
    if (setting != null) {
      Expr settings = fixed.remove(fixed.size() - 1);
      ofRow.add(Expressions.access(settings, new Field.Key(setting)));
      fixed.add(Expressions.rewrite(settings, part -> withoutValueOf(setting, part)));
    }
    if (!fixed.stream().allMatch(Expressions::isEvaluable)) {
      throw context.error(
          call.at(),
          "The settings of `"
              + call.name()
              + "` take only literals, parameters and functions of them");
    }
    Expr own = Expressions.call(Operators.LIST, ofRow);
    Variable passed = context.variables().hidden("arguments", own.type());
    Clause passing = new Clause.Let(Map.of(passed, own));
    Clause invocation =
        new Clause.Invocation(
            call.name(),
            flow.preparing().apply(fixed.stream().map(Expressions::evaluate).toList()),
            passed,
            results);
    return Expressions.variables(own).isEmpty()
        ? List.of(new Clause.Subcall(List.of(passing, invocation), List.of(), results, false))
        : List.of(
            passing, new Clause.Subcall(List.of(invocation), List.of(passed), results, false));
  }

  /** The map with null for a key, or null if it is no map that is written with that key. */
  private static @Nullable Expr withoutValueOf(String key, Expr map) {
    int index =
        map instanceof Expr.Call ? Expressions.keysOf(map).orElse(List.of()).indexOf(key) : -1;
    if (index < 0) {
      return null;
    }
    List<Expr> parts = new ArrayList<>(map.children());
    parts.set(1 + index, Expressions.NULL);
    return map.with(parts);
  }
}
