package io.cypherflow.build;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.memory.ExternalSorter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One task of a pass. It takes in all that was sent to it, and then goes through the rows in order.
 */
abstract class SortedPass implements GroupKernel {
  final LoadTask task;
  final Inventory inventory;
  private final byte tag;
  private final int keyWidth;

  @SuppressWarnings("NullAway.Init") // Set before the first row.
  Numbering numbering;

  /** Takes the tag of the blocks that are meant for it. */
  SortedPass(LoadTask task, byte tag, int keyWidth) {
    this.task = task;
    this.inventory = task.inventory;
    this.tag = tag;
    this.keyWidth = keyWidth;
  }

  abstract void next(byte[] row, Output out);

  abstract void end();

  /** What all tasks of the next pass must be told by this one. */
  @Nullable Inventory news() {
    return task.number == 0 ? inventory.shared() : null;
  }

  @Override
  public final void handle(Iterable<byte[]> blocks, Output out) {
    try (ExternalSorter sorter = new ExternalSorter((bytes, from, length) -> keyWidth)) {
      for (byte[] block : blocks) {
        if (block[0] == LoadTask.INVENTORY) {
          inventory.add(Inventory.read(block, ShuffleWriter.HEADER));
        } else if (block[0] == tag) {
          sorter.addAll(ShuffleWriter.rowsOf(block));
        } else {
          out.collect(block);
        }
      }
      numbering = task.numbering();
      Supplier<byte @Nullable []> sorted = sorter.drain();
      for (byte[] row = sorted.get(); row != null; row = sorted.get()) {
        next(row, out);
      }
    }
    end();
    task.close(news(), out);
  }
}
