package io.cypherflow.build;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.kernel.Task;
import io.cypherflow.memory.ExternalSorter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One task of a pass. It takes in all that was sent to it, and then goes through the rows in order.
 */
abstract class SortedPass implements GroupKernel {

  final Inventory inventory = new Inventory();
  final PassOutput outbox;
  private final int keyWidth;
  private final boolean isFirstTask;

  @SuppressWarnings("NullAway.Init") // Set before the first row.
  Numbering numbering;

  SortedPass(int keyWidth, int tasks, Task task) {
    this.keyWidth = keyWidth;
    outbox = new PassOutput(tasks);
    isFirstTask = task.number() == 0;
  }

  abstract void next(byte[] row, Output out);

  abstract void end();

  @Override
  public final void handle(Iterable<byte[]> blocks, Output out) {
    try (ExternalSorter sorter = new ExternalSorter((bytes, from, length) -> keyWidth)) {
      for (byte[] block : blocks) {
        if (block[0] == PassOutput.INVENTORY) {
          inventory.add(Inventory.read(block, ShuffleWriter.HEADER));
        } else {
          sorter.addAll(ShuffleWriter.rowsOf(block));
        }
      }
      numbering = new Numbering(inventory);
      Supplier<byte @Nullable []> sorted = sorter.drain();
      for (byte[] row = sorted.get(); row != null; row = sorted.get()) {
        next(row, out);
      }
    }
    end();
    outbox.close(inventory, isFirstTask, out);
  }
}
