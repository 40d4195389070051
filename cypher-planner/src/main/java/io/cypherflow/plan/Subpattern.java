package io.cypherflow.plan;

import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.query.Expr;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A connected pattern that a store's adjacency can match.
 *
 * @param kind what becomes of a row that it does, or does not, extend
 * @param vertices its own, and those that are bound before it
 * @param predicates none can fail
 */
public record Subpattern(
    JoinKind kind,
    Map<Variable, Labels> vertices,
    List<QueryEdge> edges,
    List<VarLengthEdge> varLengths,
    List<Expr> predicates) {
  /** Only makes a vertex's attributes available, even if it is null. */
  public static Subpattern visit(Variable vertex) {
    return new Subpattern(
        JoinKind.LEFT_OUTER, Map.of(vertex, Labels.any()), List.of(), List.of(), List.of());
  }

  public Subpattern as(JoinKind other) {
    return new Subpattern(other, vertices, edges, varLengths, predicates);
  }

  public Subpattern withVarLengths(List<VarLengthEdge> others) {
    return new Subpattern(kind, vertices, edges, others, predicates);
  }

  public Subpattern withPredicates(List<Expr> others) {
    return new Subpattern(kind, vertices, edges, varLengths, others);
  }

  public List<Variable> variables() {
    List<Variable> all = new ArrayList<>(vertices.keySet());
    edges.forEach(edge -> all.add(edge.edge()));
    varLengths.forEach(varLength -> all.add(varLength.path()));
    return all;
  }

  /**
   * Whether a traversal that has these variables can take all its edges and variable-length edges.
   */
  public boolean canBeWalkedFrom(Collection<Variable> start) {
    Set<Variable> bound = new HashSet<>(start);
    for (int known = -1; known < bound.size(); ) {
      known = bound.size();
      for (QueryEdge edge : edges) {
        if (bound.contains(edge.source()) || bound.contains(edge.target())) {
          bound.addAll(List.of(edge.source(), edge.edge(), edge.target()));
        }
      }
      for (VarLengthEdge varLength : varLengths) {
        if (varLength.canStartWith(bound) || varLength.reversed().canStartWith(bound)) {
          bound.addAll(List.of(varLength.from(), varLength.path(), varLength.to()));
        }
      }
    }
    return bound.containsAll(variables());
  }

  /**
   * Whether it looks for the shortest paths between bound ends. Such a search reads the chunks that
   * it visits in either form of a store, since rounds among all tasks would cost far more.
   */
  public boolean isSearchBetweenEnds() {
    return varLengths.stream().anyMatch(it -> it.goal().isShortest());
  }

  /** The vertices that a traversal can start at. */
  public List<Variable> starts() {
    return vertices.keySet().stream()
        .filter(vertex -> varLengths.isEmpty() || canBeWalkedFrom(List.of(vertex)))
        .toList();
  }

  /** Whether it only asks if there is a match. */
  public boolean isTest() {
    return kind == JoinKind.SEMI || kind == JoinKind.ANTI;
  }
}
