package io.cypherflow;

import io.cypherflow.engine.SeparateGraphs;
import io.cypherflow.interop.Lineage;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.syntax.Parser;
import java.util.List;
import org.gradoop.flink.model.api.operators.UnaryBaseGraphCollectionToBaseGraphCollectionOperator;
import org.gradoop.flink.model.impl.epgm.GraphCollection;

/**
 * Runs a query on each graph of a collection, in one dataflow. No match spans two graphs, and
 * aggregates and limits hold within each. A result's head has the id of the graph that it comes
 * from under {@code __source_graph}, as a string.
 *
 * <pre>{@code
 * communities.callForCollection(new CypherMatchEach("MATCH (p:Person) RETURN count(p) AS size"));
 * }</pre>
 */
public final class CypherMatchEach
    implements UnaryBaseGraphCollectionToBaseGraphCollectionOperator<GraphCollection> {
  private final String query;
  private final CypherOptions options;

  /**
   * Makes the operator, under Cypher's own morphisms.
   *
   * @param query a Cypher query that only reads. It is checked when the operator is applied.
   */
  public CypherMatchEach(String query) {
    this(query, CypherOptions.defaults());
  }

  /**
   * Makes the operator.
   *
   * @param query a Cypher query that only reads. It is checked when the operator is applied.
   * @param options its parameters, morphisms, functions and planner
   */
  public CypherMatchEach(String query, CypherOptions options) {
    this.query = query;
    this.options = options;
  }

  @Override
  public GraphCollection execute(GraphCollection collection) {
    FlinkGraph graphs =
        new SeparateGraphs(
            new EpgmGraph(
                collection.getGraphHeads(), collection.getVertices(), collection.getEdges()));
    return Lineage.of(List.of(collection.getVertices(), collection.getEdges()))
        .with(options.lineage())
        .derived()
        .mark(
            options
                .settings()
                .engine(graphs, null)
                .graphs(Parser.statement(query), null, collection.getConfig()));
  }
}
