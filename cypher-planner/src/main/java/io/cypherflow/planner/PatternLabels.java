package io.cypherflow.planner;

import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Values;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** An element in a query's rows has matched one of its patterns, so it has the labels of one. */
public final class PatternLabels {
  private final Set<Variable> seen = new HashSet<>();
  private final Set<Labels> vertices = new LinkedHashSet<>();
  private final Set<Labels> types = new LinkedHashSet<>();

  /** Adds the patterns of some clauses, and of the subqueries in them. */
  public PatternLabels add(List<? extends Clause> clauses) {
    addPatterns(clauses);
    clauses.stream()
        .flatMap(Clause::expressions)
        .forEach(
            expr ->
                Expressions.forEachDeep(
                    expr,
                    part -> {
                      if (part instanceof Expr.Subquery subquery) {
                        addPatterns(subquery.clauses());
                      } else if (part instanceof Expr.Constant constant) {
                        // A parameter may hold the elements of an earlier result.
                        Values.forEachElement(
                            constant.value(), element -> add(Labels.any(), Labels.any()));
                      }
                    }));
    return this;
  }

  private void addPatterns(List<? extends Clause> clauses) {
    for (Clause clause : clauses) {
      if (clause instanceof Clause.Match match) {
        add(match.graph());
      } else if (clause instanceof Clause.OptionalMatch optional) {
        addPatterns(optional.clauses());
      } else if (clause instanceof Clause.Subcall call) {
        addPatterns(call.clauses());
      } else if (clause instanceof Clause.Invocation) {
        add(Labels.any(), Labels.any());
      } else if (clause instanceof Clause.UnionAll union) {
        union.parts().forEach(this::addPatterns);
      } else if (clause instanceof Clause.Resume resume) {
        seen.addAll(resume.slot().variables());
        add(resume.vertices(), resume.edges());
      } else if (clause instanceof Clause.Creation creation) {
        seen.add(creation.element());
        (creation instanceof Clause.CreateVertex ? vertices : types)
            .add(Labels.allOf(creation.labels()));
      }
    }
  }

  private void add(Labels vertex, Labels edge) {
    vertices.add(vertex);
    types.add(edge);
  }

  private void add(QueryGraph graph) {
    // A later pattern that names a vertex again may be optional, so only the first counts.
    graph
        .vertices()
        .forEach((vertex, labels) -> vertices.add(seen.add(vertex) ? labels : Labels.none()));
    graph.edges().forEach(edge -> types.add(edge.types()));
    graph.repetitions().forEach(path -> add(path.step()));
  }

  /** Says that the vertices which have passed such a condition may no longer. */
  public void forget(Predicate<Labels> outdated) {
    if (vertices.removeIf(outdated)) {
      vertices.add(Labels.any());
    }
  }

  public Labels of(Kind kind) {
    return Labels.anyOf(kind == Kind.EDGE ? types : vertices);
  }
}
