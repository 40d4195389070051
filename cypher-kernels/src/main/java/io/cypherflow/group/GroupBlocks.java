package io.cypherflow.group;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.VectorCodec;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.values.ByteSink;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Packs the streams of a {@link Grouping} into blocks, by the hashes of their keys. The same blocks
 * cross an exchange and go to disk.
 *
 * <pre>
 * block = a {@link ShuffleWriter}'s header with the partition, the grouping, the stream, cells row by row
 * </pre>
 */
final class GroupBlocks {
  private static final int CELLS = ShuffleWriter.HEADER + 2 * Integer.BYTES;

  /** Takes the rows of one stream. */
  interface Reader {
    void add(int stream, ColumnVector[] columns, int rows);
  }

  private final GroupShape shape;
  private final int partitions;
  private final int level;
  private final Map<Integer, ShuffleWriter> writers = new TreeMap<>();
  private final Map<Integer, ColumnVector[]> read = new HashMap<>();

  /** The keys of one partition are spread anew at each level. */
  GroupBlocks(GroupShape shape, int partitions, int level) {
    this.shape = shape;
    this.partitions = partitions;
    this.level = level;
  }

  static int partitionOf(byte[] block) {
    return (int) ByteSink.INTS.get(block, ShuffleWriter.ADDRESS.start());
  }

  static int groupingOf(byte[] block) {
    return (int) ByteSink.INTS.get(block, ShuffleWriter.HEADER);
  }

  void write(int stream, ColumnVector[] columns, int rows, long[] hashes, Output out) {
    ShuffleWriter writer =
        writers.computeIfAbsent(stream, unused -> new ShuffleWriter((byte) 0, partitions));
    for (int row = 0; row < rows; row++) {
      if (stream >= GroupShape.VALUES && columns[shape.width()].tag(row) == ColumnVector.NULL) {
        continue;
      }
      long spread = level == 0 ? hashes[row] : GroupTable.mix(hashes[row] + level);
      ByteSink block =
          writer.to((int) ((spread >>> Integer.SIZE) * partitions >>> Integer.SIZE), out);
      if (block.size() == ShuffleWriter.HEADER) {
        block.writeInt(shape.id()).writeInt(stream);
      }
      for (ColumnVector column : columns) {
        VectorCodec.writeCell(column, row, block);
      }
    }
  }

  void flush(Output out) {
    writers.values().forEach(writer -> writer.sendAll(out));
  }

  /** A block without cells stands for the one group that has no key. */
  void read(byte[] block, Reader reader) {
    int stream = (int) ByteSink.INTS.get(block, ShuffleWriter.HEADER + Integer.BYTES);
    ColumnVector[] columns =
        read.computeIfAbsent(stream, unused -> ColumnVector.many(shape.widthOf(stream)));
    int at = CELLS;
    do {
      for (ColumnVector column : columns) {
        column.clear();
      }
      int rows = 0;
      do {
        for (ColumnVector column : columns) {
          at = VectorCodec.readCell(block, at, column);
        }
      } while (++rows < Batch.ROWS && at < block.length);
      reader.add(stream, columns, rows);
    } while (at < block.length);
  }
}
