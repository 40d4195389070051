package io.cypherflow.build;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.chunk.ChunkReader;
import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.ElementBuilder;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.epgm.ExactValues;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.overlay.ChangedGraph;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.scan.LabelPass;
import io.cypherflow.statistics.Tally;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.api.java.DataSet;

/**
 * Writes chunks of vertices anew of which only some properties have changed. The other columns are
 * copied as bytes, and the vertices keep their numbers, so no edge is touched.
 *
 * <pre>
 * row = number of the chunk's first vertex, then a vertex's row there and its changed keys as a payload
 * </pre>
 */
final class ColumnPatch implements GroupKernel {
  private static final RowKey CHUNK = RowKey.range(0, Integer.BYTES);

  private final ChangedTables scope;
  private final ChunkWriter writer;
  private final StoreView store;
  private final Map<Integer, Inventory.LabelledChunk> chunks = new HashMap<>();

  private ColumnPatch(ChangedTables scope, ChunkWriter writer) {
    this.scope = scope;
    this.writer = writer;
    store = scope.before().create();
    ChangedTables.chunks(store, scope.patched()::containsKey)
        .forEach(it -> chunks.put(it.chunk().first(), it));
  }

  /** Gives an inventory for each chunk. Those without a change are counted too. */
  static DataSet<byte[]> of(ChangedGraph graph, ChangedTables scope, ChunkWriter writer) {
    List<byte[]> everyChunk =
        new ColumnPatch(scope, writer)
            .chunks.keySet().stream()
                .map(first -> new ByteSink().writeInt(first).toArray())
                .toList();
    DataSet<byte[]> changed =
        graph.scanImages(
            new LabelPass(
                Kind.VERTEX,
                label -> scope.patched().containsKey(label),
                false,
                "Find changed rows",
                task -> sender(scope)));
    return Flows.group(
        changed.union(Flows.of(graph.environment(), everyChunk)),
        CHUNK,
        "Patch columns",
        () -> new ColumnPatch(scope, writer));
  }

  private static ElementHandler sender(ChangedTables scope) {
    StoreView store = scope.before().create();
    StoreView.Row place = new StoreView.Row();
    ByteSink row = new ByteSink();
    return (vertex, out) -> {
      ElementId id = vertex.id(ElementCursor.Id.OWN);
      int number = store.numberOf(id.high(), id.low());
      store.findVertex(number, place);
      Set<String> keys = requireNonNull(scope.patched().get(vertex.label()));
      ElementBuilder.startPayload(
          row.clear().writeInt(number - place.number).writeInt(place.number),
          id,
          new byte[0],
          false);
      ExactValues.forEach(
          vertex,
          (key, exact) -> {
            if (keys.contains(key)) {
              ElementBuilder.addToPayload(row, key, exact);
            }
          });
      out.collect(row.toArray());
    };
  }

  @Override
  public void handle(Iterable<byte[]> rows, Output out) {
    Map<Integer, byte[]> changed = new HashMap<>();
    int first = 0;
    for (byte[] row : rows) {
      first = (int) ByteSink.INTS.get(row, 0);
      if (row.length > Integer.BYTES) {
        changed.put((int) ByteSink.INTS.get(row, Integer.BYTES), row);
      }
    }
    Inventory.LabelledChunk old = requireNonNull(chunks.get(first));
    Set<String> keys = requireNonNull(scope.patched().get(old.label()));
    ChunkReader reader = (ChunkReader) store.open(old.chunk());
    Chunk chunk =
        changed.isEmpty()
            ? old.chunk()
            : writer
                .writePatched(reader, keys, columns(reader, old.chunk().rows(), keys, changed))
                .numberedFrom(first);
    Inventory inventory = new Inventory();
    inventory.patched.add(chunk);
    count(
        (ChunkReader) store.open(chunk),
        chunk.rows(),
        keys,
        inventory.tally.of(Kind.VERTEX, old.label()));
    out.collect(ShuffleWriter.single(PassOutput.INVENTORY, 0, inventory.toBytes()));
  }

  private static ElementBuilder columns(
      ChunkReader old, int rows, Set<String> keys, Map<Integer, byte[]> changed) {
    ElementBuilder columns = new ElementBuilder();
    ByteSink payload = new ByteSink();
    for (int row = 0; row < rows; row++) {
      byte[] sent = changed.get(row);
      if (sent == null) {
        ElementBuilder.startPayload(payload.clear(), new ElementId(0, 0), new byte[0], false);
        old.forEachExact(
            row, keys, (key, exact) -> ElementBuilder.addToPayload(payload, key, exact));
      }
      columns.add(
          sent == null
              ? new ByteSource(payload.toArray(), 0)
              : new ByteSource(sent, 2 * Integer.BYTES));
    }
    return columns;
  }

  private static void count(ChunkReader chunk, int rows, Set<String> keys, Tally.LabelTally tally) {
    for (int row = 0; row < rows; row++) {
      tally.addElement(chunk.idHigh(row), chunk.idLow(row));
      chunk.forEachExact(
          row,
          keys,
          (key, exact) ->
              Optional.ofNullable(ExactValues.nearest(exact))
                  .ifPresent(value -> tally.addProperty(key, value)));
    }
  }
}
