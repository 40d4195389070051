package io.cypherflow.minicluster;

import io.cypherflow.values.Thresholds;
import java.util.Map;

/**
 * The memory of a cluster in this JVM. A large plan needs more pages or smaller ones.
 *
 * @param managed for sorts and hash tables, in bytes
 */
record Sizing(long page, long network, long managed) {
  private static final long MB = 1 << 20;
  private static final long USUAL_PAGE = 32 << 10;
  private static final long SMALLEST_PAGE = 4 << 10;
  private static final long LARGEST_PAGE =
      Math.max(SMALLEST_PAGE, Long.highestOneBit(Thresholds.lowered(USUAL_PAGE)));

  /** What a {@code LocalEnvironment} has unless it is told otherwise. */
  static final Sizing FLINKS_LOCAL = new Sizing(USUAL_PAGE, 64 * MB, 128 * MB);

  /** Enough for ordinary plans. */
  static Sizing usual(int parallelism) {
    return new Sizing(
        LARGEST_PAGE,
        Math.min(heap() / 4, 48 * MB + MB * parallelism * parallelism),
        Math.max(
            MB * parallelism,
            Thresholds.lowered(
                Math.max(16 * MB * parallelism, Math.min(heap() / 4, 256 * MB * parallelism)))));
  }

  private static long heap() {
    return Runtime.getRuntime().maxMemory();
  }

  /** This sizing if the job fits in it, or else one that it fits in. */
  Sizing forJob(MemoryDemand demand, int parallelism) {
    long networkPages = demand.networkPages();
    long managedPages = demand.managedPagesPerSlot() * parallelism;
    if (networkPages * page <= network && managedPages * page <= managed) {
      return this;
    }
    // Direct memory is limited to the heap's size.
    long size = LARGEST_PAGE;
    while (size > SMALLEST_PAGE && Math.max(networkPages, managedPages) * size > heap() / 4) {
      size /= 2;
    }
    Sizing usual = usual(parallelism);
    return new Sizing(
        size,
        Math.max(usual.network, networkPages * size),
        Math.max(usual.managed, managedPages * size));
  }

  Map<String, String> settings() {
    return Map.of(
        "taskmanager.memory.segment-size",
        page + "b",
        "taskmanager.memory.managed.size",
        managed + "b",
        "taskmanager.memory.network.min",
        network + "b",
        "taskmanager.memory.network.max",
        network + "b");
  }
}
