package org.gradoop.flink.model.impl.epgm;

import io.cypherflow.interop.CompanionCarrier;
import io.cypherflow.interop.GroupingKeys;
import java.util.List;
import org.apache.flink.api.common.functions.FilterFunction;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.flink.model.api.functions.AggregateFunction;
import org.gradoop.flink.model.api.functions.EdgeAggregateFunction;
import org.gradoop.flink.model.api.functions.TransformationFunction;
import org.gradoop.flink.model.api.functions.VertexAggregateFunction;
import org.gradoop.flink.model.api.operators.BinaryBaseGraphToBaseGraphOperator;
import org.gradoop.flink.model.api.operators.GraphsToGraphOperator;
import org.gradoop.flink.model.api.operators.UnaryBaseGraphToBaseGraphOperator;
import org.gradoop.flink.model.impl.operators.grouping.Grouping;
import org.gradoop.flink.model.impl.operators.grouping.GroupingStrategy;
import org.gradoop.flink.model.impl.operators.neighborhood.Neighborhood;
import org.gradoop.flink.model.impl.operators.sampling.SamplingAlgorithm;
import org.gradoop.flink.model.impl.operators.subgraph.Subgraph;
import org.jspecify.annotations.NullMarked;

/**
 * Internal: opens Gradoop's package-private constructor to Cypherflow's {@code LogicalGraph}, and
 * makes each graph-to-graph operator return that class. It must share Gradoop's class loader.
 */
@NullMarked
public abstract class ExtensibleLogicalGraph<G extends LogicalGraph> extends LogicalGraph {
  protected ExtensibleLogicalGraph(LogicalGraph graph) {
    super(graph, graph.getConfig());
  }

  protected abstract G wrap(LogicalGraph result);

  /** The same for a graph of new elements that stand for groups of the old ones. */
  protected abstract G wrapSummary(LogicalGraph result);

  @Override
  public G copy() {
    return wrap(super.copy());
  }

  @Override
  public G groupBy(List<String> vertexKeys) {
    return wrap(super.groupBy(vertexKeys));
  }

  @Override
  public G groupBy(List<String> vertexKeys, List<String> edgeKeys) {
    return wrap(super.groupBy(vertexKeys, edgeKeys));
  }

  @Override
  public G groupBy(
      List<String> vertexKeys,
      List<AggregateFunction> vertexAggregates,
      List<String> edgeKeys,
      List<AggregateFunction> edgeAggregates,
      GroupingStrategy strategy) {
    GroupingKeys vertices = new GroupingKeys(vertexKeys, vertexAggregates);
    GroupingKeys edges = new GroupingKeys(edgeKeys, edgeAggregates);
    LogicalGraph keyed =
        getFactory()
            .fromDataSets(getGraphHead(), vertices.add(getVertices()), edges.add(getEdges()));
    LogicalGraph groups =
        keyed.groupBy(
            vertices.keys(), vertices.aggregates(), edges.keys(), edges.aggregates(), strategy);
    return wrapSummary(
        getFactory()
            .fromDataSets(
                groups.getGraphHead(),
                vertices.remove(groups.getVertices()),
                edges.remove(groups.getEdges())));
  }

  @Override
  public G transform(
      TransformationFunction<EPGMGraphHead> onHead,
      TransformationFunction<EPGMVertex> onVertex,
      TransformationFunction<EPGMEdge> onEdge) {
    return wrap(
        super.transform(
            CompanionCarrier.around(onHead),
            CompanionCarrier.around(onVertex),
            CompanionCarrier.around(onEdge)));
  }

  @Override
  public G transformGraphHead(TransformationFunction<EPGMGraphHead> function) {
    return wrap(super.transformGraphHead(function));
  }

  @Override
  public G transformVertices(TransformationFunction<EPGMVertex> function) {
    return wrap(super.transformVertices(function));
  }

  @Override
  public G transformEdges(TransformationFunction<EPGMEdge> function) {
    return wrap(super.transformEdges(function));
  }

  @Override
  public G vertexInducedSubgraph(FilterFunction<EPGMVertex> filter) {
    return wrap(super.vertexInducedSubgraph(filter));
  }

  @Override
  public G edgeInducedSubgraph(FilterFunction<EPGMEdge> filter) {
    return wrap(super.edgeInducedSubgraph(filter));
  }

  @Override
  public G subgraph(FilterFunction<EPGMVertex> vertexFilter, FilterFunction<EPGMEdge> edgeFilter) {
    return wrap(super.subgraph(vertexFilter, edgeFilter));
  }

  @Override
  public G subgraph(
      FilterFunction<EPGMVertex> vertexFilter,
      FilterFunction<EPGMEdge> edgeFilter,
      Subgraph.Strategy strategy) {
    return wrap(super.subgraph(vertexFilter, edgeFilter, strategy));
  }

  @Override
  public G aggregate(AggregateFunction... functions) {
    return wrap(super.aggregate(functions));
  }

  @Override
  public G reduceOnEdges(EdgeAggregateFunction function, Neighborhood.EdgeDirection direction) {
    return wrap(super.reduceOnEdges(function, direction));
  }

  @Override
  public G reduceOnNeighbors(
      VertexAggregateFunction function, Neighborhood.EdgeDirection direction) {
    return wrap(super.reduceOnNeighbors(function, direction));
  }

  @Override
  public G verify() {
    return wrap(super.verify());
  }

  @Override
  public G verifyGraphContainment() {
    return wrap(super.verifyGraphContainment());
  }

  @Override
  public G combine(LogicalGraph other) {
    return wrap(super.combine(other));
  }

  @Override
  public G overlap(LogicalGraph other) {
    return wrap(super.overlap(other));
  }

  @Override
  public G exclude(LogicalGraph other) {
    return wrap(super.exclude(other));
  }

  @Override
  public G sample(SamplingAlgorithm algorithm) {
    return wrap(super.sample(algorithm));
  }

  @Override
  public G callForGraph(UnaryBaseGraphToBaseGraphOperator<LogicalGraph> operator) {
    LogicalGraph result = super.callForGraph(operator);
    return operator instanceof Grouping<?, ?, ?, ?, ?> ? wrapSummary(result) : wrap(result);
  }

  @Override
  public G callForGraph(
      BinaryBaseGraphToBaseGraphOperator<LogicalGraph> operator, LogicalGraph other) {
    return wrap(super.callForGraph(operator, other));
  }

  @Override
  public G callForGraph(GraphsToGraphOperator operator, LogicalGraph... others) {
    return wrap(super.callForGraph(operator, others));
  }
}
