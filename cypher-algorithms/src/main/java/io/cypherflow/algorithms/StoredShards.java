package io.cypherflow.algorithms;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.plan.Hop;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.stored.Runs;
import io.cypherflow.stored.StoreView;
import io.cypherflow.stored.StoredRow;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a store into the shards that a {@link Sharding} asks for. Its vertices have numbers and its
 * edges are listed both ways, so each shard reads its own arcs, and nothing is joined.
 */
final class StoredShards implements Kernel {
  private static final Variable FROM = new Variable(-20, "from", Type.VERTEX);
  private static final Variable EDGE = new Variable(-21, "edge", Type.EDGE);
  private static final Variable TO = new Variable(-22, "to", Type.VERTEX);

  private final Sharding sharding;
  private final StoreView store;
  private final int shards;
  private final Stripes stripes;
  private final Runs runs;
  private final StoredRow row = new StoredRow();

  StoredShards(Sharding sharding, StoreView store, int shards) {
    this.sharding = sharding;
    this.store = store;
    this.shards = shards;
    Labels labels = anyOf(sharding.labels());
    stripes = new Stripes(store, labels, shards);
    boolean backwards = sharding.direction() == AlgorithmSettings.Direction.IN;
    QueryGraph.QueryEdge edge =
        new QueryGraph.QueryEdge(
            EDGE,
            backwards ? TO : FROM,
            backwards ? FROM : TO,
            sharding.direction() != AlgorithmSettings.Direction.BOTH,
            anyOf(sharding.types()));
    runs = store.runs(new Hop(edge, FROM, labels, TO, labels));
  }

  private static Labels anyOf(@Nullable List<String> names) {
    return names == null
        ? Labels.any()
        : new Labels.OneOf(names.stream().<Labels>map(Labels.Named::new).toList());
  }

  /** Any will do for a vertex that no shard has. */
  int shardOf(ElementId id) {
    int vertex = store.vertices().numberOf(id);
    return vertex < 0 ? 0 : Math.max(0, VertexIndex.shard(stripes.handleOf(vertex)));
  }

  /** Takes the number of a shard. */
  @Override
  public void handle(byte[] item, Output out) {
    int shard = WorkItems.number(item);
    ShardWriter outbox = new ShardWriter(shards, out);
    ByteSink ids = new ByteSink();
    stripes.forEachIn(
        shard,
        vertex -> {
          sendArcs(vertex, VertexIndex.of(shard, ids.size() / Embeddings.ID_BYTES), outbox);
          store.vertices().find(vertex, row);
          ids.writeLong(row.chunk.idHigh(row.number)).writeInt(row.chunk.idLow(row.number));
        });
    if (ids.size() > 0) {
      Shard.sendVertices(outbox, shard, 0, ids.toArray());
    }
    outbox.flush();
  }

  private void sendArcs(int vertex, long handle, ShardWriter outbox) {
    for (runs.open(vertex); runs.next(); ) {
      for (int at = runs.start; at < runs.end; at++) {
        int neighbour = runs.neighbours().get(at);
        ElementId id = null;
        double weight = 1;
        if (sharding.weight() != null || sharding.namesEdges()) {
          store.findEdge(runs.table, runs.outgoing ? vertex : neighbour, runs.place(at), row);
          id = row.id();
          weight = weightOf(id);
        }
        Arc.writeDetails(
            outbox.toVertex(Channel.ARCS, handle).writeLong(stripes.handleOf(neighbour)),
            !runs.outgoing,
            weight,
            sharding.namesEdges() ? id : null);
      }
    }
  }

  private double weightOf(ElementId edge) {
    String key = sharding.weight();
    Object value = key == null ? Long.valueOf(1) : row.chunk.property(key, row.number);
    double weight = Sharding.asWeight(value);
    if (Double.isNaN(weight)) {
      throw sharding.badWeight(Sharding.describe(row.type(), edge, value));
    }
    return weight;
  }
}
