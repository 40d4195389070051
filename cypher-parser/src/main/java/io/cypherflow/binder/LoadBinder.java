package io.cypherflow.binder;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.functions.Operators;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.SyntaxTrees;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Checks a {@code LOAD}, which unwinds the records of a file. The function that reads them takes
 * the URL, then for CSV whether there are headers and the delimiter, or for Parquet the columns to
 * read, and last whether to give each record in a list with its line and its file.
 */
final class LoadBinder {
  /** The functions on the record at hand, in the order of their values after it. */
  private static final List<String> PLACES = List.of("linenumber", "file");

  private LoadBinder() {}

  static boolean asksForPlace(Object syntax) {
    return syntax instanceof Syntax.FunctionCall call
        && PLACES.contains(call.name().toLowerCase(Locale.ROOT));
  }

  /** What such a call gives, which is null away from a file. */
  static Expr place(Syntax.FunctionCall call, Scope scope) {
    return Expressions.call(
        Operators.SUBSCRIPT,
        requireNonNullElse(scope.record(), Expressions.NULL),
        Expressions.constant(1L + PLACES.indexOf(call.name().toLowerCase(Locale.ROOT))));
  }

  /** Takes all clauses of its query. */
  static List<Clause> bind(
      Context context, Scope scope, Statement.LoadClause load, List<Statement.ClauseSyntax> query) {
    boolean isCsv = load.delimiter() != null;
    String title = isCsv ? "LOAD CSV" : "LOAD PARQUET";
    Binder.Loaders loaders = context.settings().loaders();
    if (loaders == null) {
      throw context.unsupported(
          load.at(),
          title + " is off",
          "Name its folder with --import, or in Java with CypherOptions.withImportFolder.");
    }
    boolean withPlaces = SyntaxTrees.contains(query, LoadBinder::asksForPlace);
    Expr url = new ExpressionBinder(context, scope).typed(load.url(), Type.STRING, title);
    Type type =
        !isCsv
            ? Type.mapOf(Type.DATA)
            : load.headers() ? Type.mapOf(Type.STRING) : Type.listOf(Type.STRING);
    // Not by Expressions.call, which would read the file at once.
    Expr records =
        new Expr.Call(
            isCsv ? loaders.csv() : loaders.parquet(),
            isCsv
                ? List.of(
                    url,
                    Expressions.constant(load.headers()),
                    Expressions.constant(load.delimiter()),
                    Expressions.constant(withPlaces))
                : List.of(
                    url,
                    Expressions.constant(keysRead(load.row().name(), query)),
                    Expressions.constant(withPlaces)),
            Type.listOf(Type.DATA));
    Variable row = context.declare(scope, load.row(), type);
    if (!withPlaces) {
      return List.of(new Clause.Unwinding(records, row));
    }
    Variable record = context.variables().hidden("record", Type.listOf(Type.DATA));
    scope.setRecord(record);
    return List.of(
        new Clause.Unwinding(records, record),
        new Clause.Let(
            Map.of(row, Expressions.call(Operators.SUBSCRIPT, record, Expressions.constant(0L)))));
  }

  /** The keys that a query looks up in a variable, or null if it may use the whole. */
  private static @Nullable List<String> keysRead(String name, List<Statement.ClauseSyntax> query) {
    List<String> keys = new ArrayList<>();
    List<Object> mentions = new ArrayList<>();
    List<Object> passedOn = new ArrayList<>();
    Predicate<Object> isRow =
        node -> node instanceof Syntax.Name variable && variable.name().equals(name);
    boolean usesAll =
        SyntaxTrees.contains(
            query,
            node -> {
              if (isRow.test(node)) {
                mentions.add(node);
              } else if (node instanceof Syntax.PropertyLookup lookup
                  && isRow.test(lookup.owner())) {
                keys.add(lookup.key());
              } else if (node instanceof Statement.ProjectionClause projection) {
                boolean mayCompare =
                    projection.returns()
                        || projection.distinct()
                        || SyntaxTrees.contains(
                            projection.items(),
                            part ->
                                part instanceof Syntax.FunctionCall
                                    || part instanceof Syntax.CountRows);
                projection.items().stream()
                    .filter(
                        item ->
                            !mayCompare && item.alias() == null && isRow.test(item.expression()))
                    .forEach(passedOn::add);
                return mayCompare && projection.star();
              } else if (node instanceof Statement.SubqueryClause call && call.imports() != null) {
                call.imports().stream().filter(isRow).forEach(passedOn::add);
              }
              return false;
            });
    // One mention declares it. A query without RETURN returns all.
    Statement.ClauseSyntax last = query.get(query.size() - 1);
    boolean ends =
        last instanceof Statement.WriteClause
            || (last instanceof Statement.ProjectionClause projection && projection.returns());
    return usesAll || !ends || mentions.size() > 1 + keys.size() + passedOn.size() ? null : keys;
  }
}
