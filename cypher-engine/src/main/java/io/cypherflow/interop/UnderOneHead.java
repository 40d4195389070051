package io.cypherflow.interop;

import io.cypherflow.ElementId;
import io.cypherflow.flow.Chain;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.values.Constraint;
import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/** A source's vertices and edges as a logical graph, though its files may have more heads. */
public record UnderOneHead(FlinkGraph source, DataSet<EPGMGraphHead> heads) implements FlinkGraph {
  @Override
  public ExecutionEnvironment environment() {
    return source.environment();
  }

  @Override
  public ElementId defaultGraph() {
    return source.defaultGraph();
  }

  @Override
  public Chain scan(ElementPass pass) {
    return source.scan(pass);
  }

  @Override
  public List<Constraint> constraints() {
    return source.constraints();
  }

  @Override
  public DataSet<EPGMVertex> vertices() {
    return source.vertices();
  }

  @Override
  public DataSet<EPGMEdge> edges() {
    return source.edges();
  }

  @Override
  public @Nullable FlinkGraph withUnmatched() {
    FlinkGraph all = source.withUnmatched();
    return all == null ? null : new UnderOneHead(all, heads);
  }

  @Override
  public FlinkGraph withoutIdCheck() {
    return new UnderOneHead(source.withoutIdCheck(), heads);
  }
}
