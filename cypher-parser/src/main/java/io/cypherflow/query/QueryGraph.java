package io.cypherflow.query;

import io.cypherflow.Morphism;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern.Bounds;
import io.cypherflow.syntax.PathPattern.Search;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What one {@code MATCH} looks for. Its variables may be bound already by earlier clauses.
 *
 * @param predicates conjuncts that must all hold, those of the morphism included
 */
public record QueryGraph(
    Map<Variable, Labels> vertices,
    List<QueryEdge> edges,
    List<Repetition> repetitions,
    List<Expr> predicates) {

  /** One edge. An undirected one matches in both directions, and a loop once. */
  public record QueryEdge(
      Variable edge, Variable source, Variable target, boolean directed, Labels types)
      implements Serializable {}

  /**
   * A variable-length edge or a quantified path: a step that repeats from left to right.
   *
   * @param path binds the whole path from left to right
   * @param step what one repetition matches
   * @param chain the step's vertices and edges in order
   */
  public record Repetition(
      Variable path,
      Variable left,
      Variable right,
      QueryGraph step,
      List<Variable> chain,
      Bounds bounds,
      Search search,
      Morphisms morphisms) {

    public Repetition withStep(QueryGraph other) {
      return new Repetition(path, left, right, other, chain, bounds, search, morphisms);
    }

    public Repetition within(Bounds narrower, Morphisms stricter) {
      return new Repetition(path, left, right, step, chain, narrower, Search.EVERY, stricter);
    }
  }

  /** The rules for vertices and for edges. */
  public record Morphisms(Morphism vertices, Morphism edges) implements Serializable {
    public static final Morphisms CYPHER = new Morphisms(Morphism.HOMO, Morphism.ISO);
  }

  /** The variables of its vertices, edges and repetitions. */
  public List<Variable> variables() {
    List<Variable> all = new ArrayList<>(vertices.keySet());
    edges.forEach(edge -> all.add(edge.edge()));
    repetitions.forEach(repetition -> all.add(repetition.path()));
    return all;
  }

  public QueryGraph withPredicates(List<Expr> others) {
    return new QueryGraph(vertices, edges, repetitions, others);
  }

  Stream<Expr> expressions() {
    return Stream.of(
            variables().stream(),
            predicates.stream(),
            repetitions.stream().flatMap(repetition -> repetition.step().expressions()))
        .flatMap(part -> part);
  }
}
