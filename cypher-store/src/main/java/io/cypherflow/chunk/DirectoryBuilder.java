package io.cypherflow.chunk;

import io.cypherflow.ElementId;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.IdHash;
import io.cypherflow.values.ByteSink;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Writes the directory, from vertices that come in the order of their {@link IdHash}. */
public final class DirectoryBuilder {
  private final ChunkWriter writer;
  private final Consumer<Chunk> written;
  private final ByteSink ids = new ByteSink();
  private GrowingBuffer numbers = new GrowingBuffer();
  private int first;
  private int last;

  public DirectoryBuilder(ChunkWriter writer, Consumer<Chunk> written) {
    this.writer = writer;
    this.written = written;
  }

  public void add(ElementId id, int number) {
    int prefix = IdHash.prefix(IdHash.of(id.high(), id.low()));
    if (rows() >= ChunkWriter.MAX_VERTICES && prefix != last) {
      flush();
    }
    first = rows() == 0 ? prefix : first;
    last = prefix;
    ids.writeId(id);
    numbers.addInt(number);
  }

  private int rows() {
    return numbers.size() / Integer.BYTES;
  }

  public void flush() {
    if (rows() > 0) {
      List<ArrowColumn> columns =
          List.of(
              ArrowColumn.ids(ArrowColumn.ID, ByteBuffer.wrap(ids.toArray()), Map.of()),
              ArrowColumn.ints(ArrowColumn.VERTEX, numbers.written()));
      written.accept(writer.write("directory", columns, first, last, rows(), 0, null));
      ids.clear();
      numbers = new GrowingBuffer();
    }
  }
}
