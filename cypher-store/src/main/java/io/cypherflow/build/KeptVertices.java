package io.cypherflow.build;

import io.cypherflow.ElementId;
import io.cypherflow.flow.WorkItems;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.stored.StoreView;
import java.security.SecureRandom;
import java.util.List;

/**
 * Sends the vertices of a chunk that keeps its numbers to meet the edges that are written anew, as
 * {@link ScanPass} does.
 */
final class KeptVertices implements Kernel {
  private final StoreView store;
  private final List<Inventory.LabelledChunk> chunks;
  private final Inventory inventory = new Inventory();
  private final PassOutput outbox;

  /** Its rows are work items, one for each of its {@link #chunks}. */
  KeptVertices(ChangedTables scope, int tasks) {
    store = scope.before().create();
    chunks = ChangedTables.chunks(store, label -> !scope.renumbered().contains(label));
    outbox = new PassOutput(tasks);
  }

  int chunks() {
    return chunks.size();
  }

  @Override
  public void handle(byte[] item, Output out) {
    Inventory.LabelledChunk kept = chunks.get(WorkItems.number(item));
    long key = new SecureRandom().nextLong();
    inventory.vertices.put(key, kept);
    inventory.keptLabels.add(kept.label());
    ChunkData ids = store.open(kept.chunk());
    for (int row = 0; row < kept.chunk().rows(); row++) {
      ScanPass.sendVertex(new ElementId(ids.idHigh(row), ids.idLow(row)), key, row, outbox, out);
    }
  }

  @Override
  public void finish(Output out) {
    outbox.close(inventory, true, out);
  }
}
