package io.cypherflow.planner;

import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An element in a query's rows has matched one of its patterns, so it has the labels of one. */
final class PatternLabels {
  private final Map<Variable, Labels> vertices = new LinkedHashMap<>();
  private final Set<Labels> types = new LinkedHashSet<>();

  /** As a script gives its later clauses those that it has created. */
  private boolean isGivenElements;

  PatternLabels(CheckedQuery query) {
    add(query.clauses());
    query.clauses().stream()
        .flatMap(Clause::expressions)
        .forEach(
            expr ->
                Expressions.forEachDeep(
                    expr,
                    part -> {
                      if (part instanceof Expr.Subquery subquery) {
                        add(subquery.clauses());
                      } else if (part instanceof Expr.Constant constant) {
                        Values.forEachElement(constant.value(), element -> isGivenElements = true);
                      }
                    }));
  }

  private void add(List<Clause> clauses) {
    for (Clause clause : clauses) {
      if (clause instanceof Clause.Match match) {
        add(match.graph());
      } else if (clause instanceof Clause.OptionalMatch optional) {
        add(optional.clauses());
      } else if (clause instanceof Clause.UnionAll union) {
        union.parts().forEach(this::add);
      }
    }
  }

  private void add(QueryGraph graph) {
    // A later pattern that names a vertex again may be optional, so only the first counts.
    graph.vertices().forEach(vertices::putIfAbsent);
    graph.edges().forEach(edge -> types.add(edge.types()));
    graph.repetitions().forEach(path -> add(path.step()));
  }

  Labels of(Kind kind) {
    Set<Labels> options = kind == Kind.EDGE ? types : new LinkedHashSet<>(vertices.values());
    return isGivenElements || options.stream().anyMatch(Labels::isAny)
        ? Labels.any()
        : options.size() == 1 ? options.iterator().next() : new Labels.OneOf(List.copyOf(options));
  }
}
