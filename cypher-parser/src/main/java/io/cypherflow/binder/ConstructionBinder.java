package io.cypherflow.binder;

import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Construction;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks a construction pattern, which is a {@code CREATE} over the variables of a query. */
final class ConstructionBinder {
  private ConstructionBinder() {}

  static Construction bind(Context context, CheckedQuery query, Statement create) {
    List<Statement.ClauseSyntax> syntax =
        create.query().parts().stream().flatMap(List::stream).toList();
    if (syntax.size() > 1) {
      throw context.error(syntax.get(1).at(), "A construction is a pattern, and takes no clause");
    }
    Scope scope = new Scope(null);
    query.names().forEach(scope::put);
    List<Clause> written = new ArrayList<>();
    Set<Variable> kept = new LinkedHashSet<>();
    ((Statement.CreateClause) syntax.get(0))
        .paths()
        .forEach(new CreateBinder(context, scope, written, kept, null)::bind);

    Map<Variable, Expr> values = new LinkedHashMap<>();
    List<Clause.Creation> creations = new ArrayList<>();
    Set<Variable> created = new HashSet<>();
    for (Clause clause : written) {
      Clause.Creation creation = (Clause.Creation) clause;
      Variable properties = context.variables().hidden("properties", Type.MAP);
      created.add(creation.element());
      values.put(properties, creation.properties());
      creations.add(creation.with(properties));
    }
    if (values.values().stream()
        .anyMatch(value -> !Collections.disjoint(Expressions.variables(value), created))) {
      throw context.error(
          syntax.get(0).at(),
          "A property in a construction cannot read an element that it creates");
    }
    kept.removeAll(created);
    query.columns().values().stream()
        .filter(column -> !column.type().mayHoldElements())
        .forEach(kept::add);
    List<Clause> clauses = new ArrayList<>(query.clauses());
    clauses.add(new Clause.Let(values));
    return new Construction(
        new CheckedQuery(
            clauses, query.columns(), List.copyOf(kept), query.names(), query.variables()),
        creations);
  }
}
