package io.cypherflow.input;

import io.cypherflow.scan.Split;
import io.cypherflow.values.Cancellation;
import java.util.ArrayList;
import java.util.List;

/** Cuts large files and joins small ones, so that each task has a few splits of a like size. */
public final class FileSplits {
  private static final long MIN_SIZE = 256 << 10;
  private static final long MAX_SIZE = 64 << 20;
  private static final int SPLITS_PER_TASK = 8;

  /** Opening a file takes about as long as reading this many bytes. */
  private static final long FILE_COST = 4 << 10;

  private FileSplits() {}

  public static List<Split> of(List<DataFile> files, int tasks) {
    long total = files.stream().mapToLong(file -> file.input().length()).sum();
    long size = Math.max(MIN_SIZE, Math.min(MAX_SIZE, total / SPLITS_PER_TASK / tasks));
    List<Split> splits = new ArrayList<>();
    // Small files go together, since a task asks the job manager for each split.
    List<Split> batch = new ArrayList<>();
    long batched = 0;
    for (DataFile file : files) {
      InputFile input = file.input();
      List<Split> parts = file.split(size);
      for (Split part : parts) {
        batch.add(consumer -> input.whileUnchanged(() -> part.read(consumer)));
        batched += FILE_COST + input.length() / parts.size();
        if (2 * batched >= size) {
          splits.add(together(batch));
          batch.clear();
          batched = 0;
        }
      }
    }
    if (!batch.isEmpty()) {
      splits.add(together(batch));
    }
    return splits;
  }

  private static Split together(List<Split> batch) {
    List<Split> parts = List.copyOf(batch);
    return consumer -> {
      for (Split part : parts) {
        Cancellation.check();
        part.read(consumer);
      }
    };
  }
}
