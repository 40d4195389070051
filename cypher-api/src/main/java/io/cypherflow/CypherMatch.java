package io.cypherflow;

import org.gradoop.flink.model.api.operators.UnaryBaseGraphToBaseGraphCollectionOperator;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.epgm.LogicalGraph;

/**
 * {@link io.cypherflow.LogicalGraph#cypher} as an operator for {@code callForCollection}.
 *
 * <pre>{@code
 * graph.callForCollection(new CypherMatch("MATCH (a)-[:knows]->(b)", HOMO, ISO));
 * }</pre>
 */
public final class CypherMatch
    implements UnaryBaseGraphToBaseGraphCollectionOperator<LogicalGraph, GraphCollection> {
  private final String query;
  private final CypherOptions options;

  /**
   * Makes the operator.
   *
   * @param query a Cypher query that only reads. It is checked when the operator is applied.
   * @param options its parameters, morphisms, functions and planner
   */
  public CypherMatch(String query, CypherOptions options) {
    this.query = query;
    this.options = options;
  }

  /**
   * Makes the operator, under the morphisms given.
   *
   * @param query a Cypher query that only reads. It is checked when the operator is applied.
   * @param vertices {@code ISO} if two variables must not match the same vertex, else {@code HOMO}
   * @param edges the same for edges
   */
  public CypherMatch(String query, Morphism vertices, Morphism edges) {
    this(query, CypherOptions.defaults().withMorphisms(vertices, edges));
  }

  @Override
  public GraphCollection execute(LogicalGraph graph) {
    return io.cypherflow.LogicalGraph.of(graph).cypher(query, options);
  }
}
