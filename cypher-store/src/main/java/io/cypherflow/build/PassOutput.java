package io.cypherflow.build;

import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.stored.IdHash;
import io.cypherflow.values.ByteSink;

/** What one task sends to the next pass: rows for any of its tasks, and at last its inventory. */
final class PassOutput {
  static final byte ROWS = 0;
  static final byte INVENTORY = 1;

  private final int tasks;
  private final ShuffleWriter blocks;
  private final ByteSink row = new ByteSink();

  PassOutput(int tasks) {
    this.tasks = tasks;
    blocks = new ShuffleWriter(ROWS, tasks);
  }

  /** Starts a row. */
  ByteSink row() {
    return row.clear();
  }

  /** Sends the row to the task that has the range of ids with this {@link IdHash}. */
  void sendById(long hash, Output out) {
    send(IdHash.share(hash, tasks), out);
  }

  /**
   * Sends it to the task that writes the lists of one type, between a chunk of vertices and a
   * table.
   */
  void sendByList(int chunk, int type, int otherTable, Output out) {
    send(Math.floorMod(chunk + type + otherTable, tasks), out);
  }

  private void send(int task, Output out) {
    blocks.send(task, row, out);
  }

  /**
   * The first task gathers the inventories. With {@code tellsAll} the others get the shared part.
   */
  void close(Inventory inventory, boolean tellsAll, Output out) {
    blocks.sendAll(out);
    out.collect(ShuffleWriter.single(INVENTORY, 0, inventory.toBytes()));
    byte[] shared = inventory.shared().toBytes();
    for (int task = 1; tellsAll && task < tasks; task++) {
      out.collect(ShuffleWriter.single(INVENTORY, task, shared));
    }
  }
}
