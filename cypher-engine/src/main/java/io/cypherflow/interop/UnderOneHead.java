package io.cypherflow.interop;

import io.cypherflow.ElementId;
import io.cypherflow.flow.Chain;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.WantedElements;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/** A source's vertices and edges as a logical graph, though its files may have more heads. */
public record UnderOneHead(FlinkGraph source, DataSet<EPGMGraphHead> heads) implements FlinkGraph {
  /** Whether a graph's head is another than its source has. */
  public static boolean isIn(FlinkGraph graph) {
    return graph instanceof UnderOneHead
        || (graph instanceof ChangedGraph changed && isIn(changed.source()));
  }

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

  @Override
  public Chain scan(ElementPass pass, List<DataSet<byte[]>> broadcasts) {
    return source.scan(pass, broadcasts);
  }

  @Override
  public <E extends EPGMElement> DataSet<E> elements(Class<E> type, WantedElements wanted) {
    return source.elements(type, wanted);
  }

  @Override
  public @Nullable StoreAccess store() {
    return source.store();
  }

  @Override
  public @Nullable GraphStatistics statistics() {
    return source.statistics();
  }

  @Override
  public long bytes() {
    return source.bytes();
  }

  @Override
  public boolean isVerified() {
    return source.isVerified();
  }

  @Override
  public KeySpelling keySpelling() {
    return source.keySpelling();
  }

  @Override
  public Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    return source.parts(kind, wantedLabel);
  }

  @Override
  public boolean isShared() {
    return source.isShared();
  }
}
