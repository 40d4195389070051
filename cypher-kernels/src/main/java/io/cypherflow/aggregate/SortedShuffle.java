package io.cypherflow.aggregate;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.memory.ExternalSorter;
import io.cypherflow.values.ByteSink;
import java.util.Iterator;

/**
 * Sends each record to the task that owns its key, which gets all records of one key together and
 * in order. {@code SET} uses it to bring an element together with its changes, in the order of
 * their rows.
 *
 * <pre>
 * shuffle.to(key).write(order);
 * shuffle.content().write(value);
 * shuffle.send(out);
 *
 * record = the key's hash, the key with its length, the order, the content, where the content starts
 * </pre>
 */
public final class SortedShuffle {
  /** Handles the contents of all records with one key. */
  public interface Reader {
    void read(Iterator<ByteSource> contents, Output out);
  }

  private final int tasks;
  private final ShuffleWriter blocks;
  private final ByteSink record = new ByteSink();
  private int receiver;
  private int content;

  public SortedShuffle(int tasks) {
    this.tasks = tasks;
    blocks = new ShuffleWriter((byte) 0, tasks);
  }

  /** Starts a record, and gives where to write what it is ordered by. */
  public ByteSink to(byte[] key) {
    int hash = Embeddings.hash(key, 0, key.length);
    receiver = Math.floorMod(hash, tasks);
    // Keys need no order among themselves, and the sorter tells hashes apart in one pass.
    return record.clear().writeInt(hash).writeSized(key);
  }

  /** Ends the order. Records with the same are ordered by their content. */
  public ByteSink content() {
    content = record.size();
    return record;
  }

  public void send(Output out) {
    blocks.send(receiver, record.writeInt(content), out);
  }

  public void sendAll(Output out) {
    blocks.sendAll(out);
  }

  /** The kernel that writes these records. */
  public Kernel sender(Kernel writing) {
    return new Kernel() {
      @Override
      public void handle(byte[] row, Output out) {
        writing.handle(row, out);
      }

      @Override
      public void finish(Output out) {
        sendAll(out);
      }
    };
  }

  /** The kernel that takes the blocks of a task. The writer finishes after the last. */
  public static Kernel receiver(Kernel writer, Reader reader) {
    ExternalSorter sorter = new ExternalSorter((bytes, from, length) -> length);
    return new Kernel() {
      @Override
      public void handle(byte[] block, Output out) {
        sorter.addAll(ShuffleWriter.rowsOf(block));
      }

      @Override
      public void finish(Output out) {
        try (sorter) {
          new SortedGroups<>(sorter, Integer.BYTES, ByteSource::new)
              .forEach(contents -> reader.read(contents, out));
        }
        writer.finish(out);
      }
    };
  }
}
