package io.cypherflow.binder;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Morphism;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern.Search;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/**
 * States a morphism as predicates on pairs of variables, so that each pair is checked by the join
 * that first brings it together. The expansion checks a path against itself.
 */
final class MorphismPredicates {
  private MorphismPredicates() {}

  static List<Expr> of(QueryGraph graph, Morphisms morphisms) {
    // As in Neo4j, a shortest path is searched without regard to the rest of the pattern.
    List<Repetition> paths =
        graph.repetitions().stream().filter(path -> path.search() == Search.EVERY).toList();
    List<Expr> predicates = new ArrayList<>();
    if (morphisms.vertices() == Morphism.ISO) {
      List<Variable> parts = new ArrayList<>(graph.vertices().keySet());
      paths.forEach(path -> parts.add(path.path()));
      addPairs(parts, GraphFunctions.DISJOINT_VERTICES, (a, b) -> true, predicates);
    }
    if (morphisms.edges() == Morphism.ISO) {
      Map<Variable, Labels> types = new LinkedHashMap<>();
      graph.edges().forEach(edge -> types.put(edge.edge(), edge.types()));
      for (Repetition path : paths) {
        types.put(
            path.path(),
            new Labels.OneOf(path.step().edges().stream().map(QueryEdge::types).toList()));
      }
      addPairs(
          List.copyOf(types.keySet()),
          GraphFunctions.DISJOINT_EDGES,
          (a, b) -> requireNonNull(types.get(a)).mayShareEdgeWith(requireNonNull(types.get(b))),
          predicates);
      // Two names for one edge, as after WITH r AS s, can never be two different edges.
      if (types.size() < graph.edges().size() + paths.size()) {
        predicates.add(Expressions.constant(false));
      }
    }
    return predicates;
  }

  private static void addPairs(
      List<Variable> parts,
      ScalarFunction disjoint,
      BiPredicate<Variable, Variable> mayCollide,
      List<Expr> predicates) {
    for (int i = 0; i < parts.size(); i++) {
      for (Variable other : parts.subList(0, i)) {
        if (mayCollide.test(other, parts.get(i))) {
          boolean single = other.type().isElement() && parts.get(i).type().isElement();
          predicates.add(
              Expressions.call(single ? Operators.NOT_EQUAL : disjoint, other, parts.get(i)));
        }
      }
    }
  }
}
