package io.cypherflow.build;

import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.Destination;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.stored.IdHash;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.ByteSink;
import org.jspecify.annotations.Nullable;

/** What one task of a {@link BulkLoader}'s pass works with, and where it sends its rows. */
final class LoadTask {
  /**
   * The tags of blocks: rows for the next pass, an inventory, and rows that wait for {@link
   * WriteChunks}.
   */
  static final byte ROWS = 0;

  static final byte INVENTORY = 1;
  static final byte TO_WRITE = 2;

  final BulkLoader loader;
  final int number;
  final Inventory inventory = new Inventory();
  final @Nullable ChunkWriter writer;
  final @Nullable StoreView base;

  /** Whether it runs all passes, and so need not pass its inventory on. */
  private boolean isAlone;

  private final ShuffleWriter rows;
  private final ShuffleWriter toWrite;
  private final ByteSink row = new ByteSink();
  private @Nullable Numbering numbering;

  LoadTask(BulkLoader loader, int number) {
    this.loader = loader;
    this.number = number;
    Destination files = loader.destination();
    StoreAccess before = loader.base();
    writer = files == null ? null : new ChunkWriter(files, inventory.files);
    base = before == null ? null : before.create();
    rows = new ShuffleWriter(ROWS, loader.tasks());
    toWrite = new ShuffleWriter(TO_WRITE, loader.tasks());
  }

  static LoadTask alone(BulkLoader loader) {
    LoadTask task = new LoadTask(loader, 0);
    task.isAlone = true;
    return task;
  }

  /** Call it once the inventories of the pass before have come. */
  Numbering numbering() {
    numbering = numbering != null ? numbering : new Numbering(inventory, base);
    return numbering;
  }

  /** Starts a row. */
  ByteSink row() {
    return row.clear();
  }

  /** Sends the row to the task that has the range of ids with this {@link IdHash}. */
  void sendById(long hash, Output out) {
    rows.send(IdHash.share(hash, loader.tasks()), row, out);
  }

  /** Sends it to be written. The rows of one chunk must have the same address. */
  void sendToWrite(int address, Output out) {
    toWrite.send(Math.floorMod(address, loader.tasks()), row, out);
  }

  /** The first task gathers the inventories. The others get only the news, if there are any. */
  void close(@Nullable Inventory news, Output out) {
    rows.sendAll(out);
    toWrite.sendAll(out);
    if (!isAlone) {
      out.collect(inventory.toBlock());
      byte[] shared = news == null ? null : news.toBytes();
      for (int task = 1; shared != null && task < loader.tasks(); task++) {
        out.collect(ShuffleWriter.single(INVENTORY, task, shared));
      }
    }
  }
}
