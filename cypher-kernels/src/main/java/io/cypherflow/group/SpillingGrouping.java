package io.cypherflow.group;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.kernel.Output;
import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import io.cypherflow.values.Thresholds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Grouping} that finishes its groups, however many there are. Blocks are kept by their
 * partition, on disk if they are many, and each partition is then grouped by itself. One that is
 * still too large is partitioned again by other bits of the hash.
 */
final class SpillingGrouping {
  /** With so many partitions, the table of each mostly fits the processor's cache. */
  private static final int FAN_OUT = 64;

  /** Keys that have stayed together through so many levels will not come apart. */
  private static final int MAX_LEVEL = 6;

  private final GroupShape shape;
  private final int level;
  private final GroupBlocks blocks;
  private final Grouping table;
  private final Map<Integer, List<Page>> held = new TreeMap<>();
  private final Output holding = this::hold;
  private @Nullable PageArena pages;
  private @Nullable SpillingGrouping finer;

  /** Takes the number of partitions that the blocks of other tasks have. */
  SpillingGrouping(GroupShape shape, int partitions) {
    this(shape, partitions, 0);
  }

  private SpillingGrouping(GroupShape shape, int partitions, int level) {
    this.shape = shape;
    this.level = level;
    blocks = new GroupBlocks(shape, partitions, level);
    table = new Grouping(shape, blocks, level < MAX_LEVEL ? maxBytes(4) : Long.MAX_VALUE, false);
  }

  /** The size of a table, in units of 8 MB, or of less on a small heap. */
  static long maxBytes(int units) {
    Runtime jvm = Runtime.getRuntime();
    return Thresholds.lowered(
        units * Math.min(8 << 20, jvm.maxMemory() / 128 / jvm.availableProcessors()));
  }

  void add(int stream, ColumnVector[] columns, int rows) {
    table.add(stream, columns, rows, holding);
  }

  void hold(byte[] block) {
    pages = pages != null ? pages : new PageArena();
    held.computeIfAbsent(GroupBlocks.partitionOf(block), unused -> new ArrayList<>())
        .add(pages.keep(block));
  }

  /** Passes all groups on. It can be filled again afterwards. */
  void finish(Grouping.Results receiver) {
    if (held.isEmpty() && !table.hasOverflowed()) {
      table.results(receiver);
      return;
    }
    try {
      table.flush(holding);
      SpillingGrouping next =
          finer != null ? finer : new SpillingGrouping(shape, FAN_OUT, level + 1);
      finer = next;
      for (List<Page> partition : held.values()) {
        partition.forEach(block -> blocks.read(block.bytes(), next::add));
        partition.clear();
        next.finish(receiver);
      }
    } finally {
      held.clear();
      if (pages != null) {
        pages.release();
        pages = null;
      }
    }
  }
}
