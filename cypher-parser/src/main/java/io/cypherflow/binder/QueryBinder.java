package io.cypherflow.binder;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Position;
import io.cypherflow.binder.Binder.Purpose;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Clause.Group;
import io.cypherflow.query.Clause.Let;
import io.cypherflow.query.Clause.OptionalMatch;
import io.cypherflow.query.Clause.UnionAll;
import io.cypherflow.query.Clause.Unwinding;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement;
import io.cypherflow.syntax.Statement.ClauseSyntax;
import io.cypherflow.syntax.Statement.MatchClause;
import io.cypherflow.syntax.Statement.ProjectionClause;
import io.cypherflow.syntax.Statement.Query;
import io.cypherflow.syntax.Statement.UnwindClause;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Checks a query or a subquery, clause by clause. */
final class QueryBinder {
  private final Context context;
  private final Place place;
  private final Function<List<ClauseSyntax>, Scope> firstScope;
  private final boolean mayWrite;

  private enum Place {
    STATEMENT,
    EXPRESSION,
    CALL
  }

  private QueryBinder(
      Context context,
      Place place,
      Function<List<ClauseSyntax>, Scope> firstScope,
      boolean mayWrite) {
    this.context = context;
    this.place = place;
    this.firstScope = firstScope;
    this.mayWrite = mayWrite;
  }

  static QueryBinder ofStatement(Context context) {
    return new QueryBinder(context, Place.STATEMENT, part -> new Scope(null), true);
  }

  static QueryBinder inExpression(Context context, Scope outer) {
    return new QueryBinder(context, Place.EXPRESSION, part -> new Scope(outer), false);
  }

  /** Takes what gives each part of a union the variables that it imports. */
  static QueryBinder inCall(
      Context context, Function<List<ClauseSyntax>, Scope> imports, boolean mayWrite) {
    return new QueryBinder(context, Place.CALL, imports, mayWrite);
  }

  CheckedQuery bind(Query query) {
    List<CheckedQuery> parts = query.parts().stream().map(this::bindPart).toList();
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Set<String> names = parts.get(0).columns().keySet();
    for (int i = 1; i < parts.size(); i++) {
      if (!names.equals(parts.get(i).columns().keySet())) {
        List<ClauseSyntax> clauses = query.parts().get(i);
        throw context.error(
            clauses.get(clauses.size() - 1).at(),
            "Every part of a UNION must return the same columns, " + names);
      }
    }
    Map<String, Variable> columns = new LinkedHashMap<>();
    for (String name : names) {
      Type type = Type.union(parts.stream().map(part -> column(part, name).type()).toList());
      columns.put(name, context.variables().named(name, type));
    }
    List<List<Clause>> branches = new ArrayList<>();
    for (CheckedQuery part : parts) {
      Map<Variable, Expr> renaming = new LinkedHashMap<>();
      columns.forEach((name, output) -> renaming.put(output, column(part, name)));
      List<Clause> branch = new ArrayList<>(part.clauses());
      branch.add(new Let(renaming));
      branches.add(branch);
    }
    List<Variable> outputs = List.copyOf(columns.values());
    List<Clause> clauses = new ArrayList<>(List.of(new UnionAll(branches, outputs)));
    if (query.distinct() && !outputs.isEmpty()) {
      clauses.add(new Group(outputs, Map.of()));
    }
    return new CheckedQuery(clauses, columns, outputs, columns, context.variables());
  }

  private static Variable column(CheckedQuery query, String name) {
    return requireNonNull(query.columns().get(name));
  }

  private CheckedQuery bindPart(List<ClauseSyntax> syntax) {
    List<Clause> clauses = new ArrayList<>();
    Scope scope = firstScope.apply(syntax);
    boolean alone =
        place == Place.STATEMENT
            && (Query.startsAlone(syntax)
                || (syntax.size() == 1 && syntax.get(0) instanceof Statement.ProcedureClause));
    // What the patterns since the last WITH matched without naming it.
    List<Variable> anonymous = new ArrayList<>();
    List<String> yielded = new ArrayList<>();
    for (int i = 0; i < syntax.size(); i++) {
      ClauseSyntax clause = syntax.get(i);
      if (!(clause instanceof Statement.WriteClause)) {
        context.size().addClause(clause.at());
      }
      if (clause instanceof MatchClause match) {
        anonymous.addAll(bindMatch(match, scope, clauses));
      } else if (clause instanceof UnwindClause unwind) {
        clauses.add(bindUnwind(unwind, scope));
      } else if (clause instanceof Statement.LoadClause load) {
        clauses.addAll(LoadBinder.bind(context, scope, load, syntax));
      } else if (clause instanceof Statement.SubqueryClause call) {
        clauses.addAll(new CallBinder(context, scope, mayWrite).subquery(call));
      } else if (clause instanceof Statement.ProcedureClause call) {
        clauses.addAll(new CallBinder(context, scope, mayWrite).procedure(call, alone));
        yielded.addAll(scope.own().keySet());
      } else if (clause instanceof Statement.WriteClause write) {
        requireWritable(context, mayWrite, write);
        new WriteBinder(context, scope).bind(write, clauses);
      } else if (!(clause instanceof ProjectionClause projection)) {
        if (i + 1 < syntax.size()) {
          throw context.error(syntax.get(i + 1).at(), "Nothing but UNION can follow FINISH");
        }
        clauses.add(new Clause.Page(0, 0));
        return withoutColumns(clauses);
      } else if (!projection.returns()) {
        scope = new ProjectionBinder(context, scope, projection, clauses).bind();
        anonymous.clear();
      } else if (i + 1 < syntax.size()) {
        ClauseSyntax next = syntax.get(i + 1);
        throw context.error(next.at(), "Nothing but UNION can follow RETURN");
      } else {
        return bindReturn(projection, scope, anonymous, clauses);
      }
    }
    ClauseSyntax last = syntax.get(syntax.size() - 1);
    Position end = last.at();
    if (alone) {
      Map<String, Variable> all = variables(scope);
      Map<String, Variable> columns = new LinkedHashMap<>();
      yielded.forEach(name -> columns.put(name, requireNonNull(all.get(name))));
      if (columns.isEmpty()) {
        clauses.add(
            new Clause.Where(
                new Expr.Logic(Syntax.Connective.AND, List.of(Expressions.constant(false)))));
      }
      return new CheckedQuery(
          clauses, columns, List.copyOf(columns.values()), columns, context.variables());
    } else if (place == Place.EXPRESSION
        || context.settings().purpose() == Purpose.SCRIPT
        || last instanceof Statement.WriteClause
        || (last instanceof Statement.SubqueryClause call && !call.query().returns())) {
      return withoutColumns(clauses);
    } else if (givesTable() || place == Place.CALL) {
      throw context.error(end, "A query must end with RETURN, but this is its last clause");
    }
    return bindReturn(ProjectionClause.returning(end, List.of()), scope, anonymous, clauses);
  }

  private CheckedQuery withoutColumns(List<Clause> clauses) {
    return new CheckedQuery(clauses, Map.of(), List.of(), Map.of(), context.variables());
  }

  private boolean givesTable() {
    return context.settings().purpose() == Purpose.TABLE
        || context.settings().purpose() == Purpose.UPDATE;
  }

  private List<Variable> bindMatch(MatchClause match, Scope scope, List<Clause> clauses) {
    Predicate<Variable> before = context.variables().madeSoFar();
    MatchBinder binder = new MatchBinder(context, scope);
    List<Clause> bound = binder.bind(match.paths(), match.where());
    if (match.optional()) {
      clauses.add(
          new OptionalMatch(
              bound, Context.imports(bound.stream().flatMap(Clause::expressions), before)));
    } else {
      clauses.addAll(bound);
    }
    return binder.anonymous();
  }

  private Clause bindUnwind(UnwindClause unwind, Scope scope) {
    if (unwind.list() instanceof Syntax.Parameter parameter
        && context.settings().parameters().get(parameter.name()) instanceof Slot.Supply supply) {
      return new Clause.Supplied(
          new Slot(
              0,
              List.of(context.declare(scope, unwind.item(), Type.DATA)),
              context.variables().hidden("serial", Type.BYTES),
              supply));
    }
    Expr list = new ExpressionBinder(context, scope).bind(unwind.list());
    // Anything but a list unwinds to itself.
    Type type = list.type().is(Kind.LIST) ? list.type().item() : list.type().or(list.type().item());
    return new Unwinding(list, context.declare(scope, unwind.item(), type));
  }

  static void requireWritable(Context context, boolean mayWrite, ClauseSyntax clause) {
    Purpose purpose = context.settings().purpose();
    if (!mayWrite) {
      throw context.error(clause.at(), "A subquery in an expression cannot change the graph");
    } else if (purpose != Purpose.UPDATE && purpose != Purpose.SCRIPT) {
      throw context.unsupported(
          clause.at(),
          context.text().wordAt(clause.at()).toUpperCase(Locale.ROOT) + " is not supported here",
          "This only reads the graph. Use update(), or on the command line --save.");
    }
  }

  private CheckedQuery bindReturn(
      ProjectionClause projection, Scope scope, List<Variable> anonymous, List<Clause> clauses) {
    boolean needsColumns = place == Place.STATEMENT && givesTable();
    for (Statement.Item item :
        place == Place.CALL ? projection.items() : List.<Statement.Item>of()) {
      if (item.alias() == null && !(item.expression() instanceof Syntax.Name)) {
        throw context.error(
            item.expression().at(), "A subquery's column needs a name", "Add AS and a name.");
      }
    }
    if (needsColumns && projection.star() && scope.own().isEmpty()) {
      throw context.error(projection.at(), "RETURN * has no variables to return");
    }
    ProjectionBinder binder = new ProjectionBinder(context, scope, projection, clauses);
    Map<String, Variable> columns = variables(binder.bind());
    Map<String, Variable> names = binder.groups() ? new LinkedHashMap<>() : variables(scope);
    Set<Variable> bound = new LinkedHashSet<>(names.values());
    bound.addAll(binder.groups() ? List.of() : anonymous);
    bound.addAll(columns.values());
    names.putAll(columns);
    return new CheckedQuery(clauses, columns, List.copyOf(bound), names, context.variables());
  }

  private static Map<String, Variable> variables(Scope scope) {
    Map<String, Variable> variables = new LinkedHashMap<>();
    scope.own().forEach((name, meaning) -> variables.put(name, (Variable) meaning));
    return variables;
  }
}
