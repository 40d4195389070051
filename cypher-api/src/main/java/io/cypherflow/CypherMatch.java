package io.cypherflow;

import org.gradoop.flink.model.api.operators.UnaryBaseGraphToBaseGraphCollectionOperator;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.epgm.LogicalGraph;

/** {@link io.cypherflow.LogicalGraph#cypher} as an operator for {@code callForCollection}. */
public final class CypherMatch
    implements UnaryBaseGraphToBaseGraphCollectionOperator<LogicalGraph, GraphCollection> {
  private final String query;
  private final CypherOptions options;

  public CypherMatch(String query, CypherOptions options) {
    this.query = query;
    this.options = options;
  }

  public CypherMatch(String query, Morphism vertices, Morphism edges) {
    this(query, CypherOptions.defaults().withMorphisms(vertices, edges));
  }

  @Override
  public GraphCollection execute(LogicalGraph graph) {
    return io.cypherflow.LogicalGraph.of(graph).cypher(query, options);
  }
}
