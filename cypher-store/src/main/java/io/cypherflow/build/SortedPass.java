package io.cypherflow.build;

import io.cypherflow.kernel.GroupKernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Parcels;
import io.cypherflow.kernel.Task;
import io.cypherflow.values.Thresholds;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * One task of a pass. It takes in all that was sent to it, and then goes through the rows in order.
 */
abstract class SortedPass implements GroupKernel {
  /** A longer run is sorted more slowly, since it leaves the processor's cache. */
  private static final long MAX_RUN = 8 << 20;

  /** A run takes at most this share of the heap, for each core. */
  private static final int HEAP_SHARE = 16;

  final Inventory inventory = new Inventory();
  final Outbox outbox;
  private final int keyWidth;
  private final boolean isFirstTask;

  @SuppressWarnings("NullAway.Init") // Set before the first row.
  Numbering numbering;

  SortedPass(int keyWidth, int tasks, Task task) {
    this.keyWidth = keyWidth;
    outbox = new Outbox(tasks);
    isFirstTask = task.number() == 0;
  }

  abstract void next(byte[] row, Output out);

  abstract void end();

  @Override
  public final void handle(Iterable<byte[]> parcels, Output out) {
    Runtime jvm = Runtime.getRuntime();
    long run = Math.min(MAX_RUN, jvm.maxMemory() / HEAP_SHARE / jvm.availableProcessors());
    try (RowSorter sorter =
        new RowSorter(keyWidth, (int) Thresholds.lowered(Long.highestOneBit(run)))) {
      for (byte[] parcel : parcels) {
        if (parcel[0] == Outbox.INVENTORY) {
          inventory.add(Inventory.read(parcel, Parcels.HEADER));
        } else {
          sorter.add(parcel, Parcels.HEADER);
        }
      }
      numbering = new Numbering(inventory);
      sorter.finish(row -> next(row, out));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot sort rows in a temporary file", e);
    }
    end();
    outbox.close(inventory, isFirstTask, out);
  }
}
