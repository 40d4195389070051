package io.cypherflow.aggregate;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.RowBlock;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Parcels;
import io.cypherflow.table.HeldRows;
import io.cypherflow.values.ByteSink;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Brings together what all tasks have to say about one key, in order. Letters travel in {@link
 * Parcels}, and their receiver sorts them, on disk if they are many.
 *
 * <pre>letter = sized key, what it is ordered by, content, where the content starts</pre>
 */
public final class Letters {
  /** Handles the contents of all letters with one key. */
  public interface Reader {
    void read(Iterator<ByteSource> contents, Output out);
  }

  /**
   * Keys need no order among themselves, and a small pile is sorted within the processor's cache.
   */
  private static final int PILE_BITS = 7;

  private final int tasks;
  private final Parcels parcels;
  private final ByteSink letter = new ByteSink();
  private int receiver;
  private int content;

  public Letters(int tasks) {
    this.tasks = tasks;
    parcels = new Parcels((byte) 0, tasks);
  }

  /** Starts a letter, and gives where to write what it is ordered by. */
  public ByteSink to(byte[] key) {
    receiver = Math.floorMod(Embeddings.hash(key, 0, key.length), tasks);
    return letter.clear().writeSized(key);
  }

  /** Ends the order. Letters with the same are ordered by their content. */
  public ByteSink content() {
    content = letter.size();
    return letter;
  }

  public void send(Output out) {
    letter.writeInt(content);
    parcels.to(receiver).writeVarLong(letter.size()).write(letter.array(), 0, letter.size());
    parcels.sendIfFull(receiver, out);
  }

  public void sendAll(Output out) {
    parcels.sendAll(out);
  }

  /** The kernel that writes these letters. */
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

  /** The kernel that takes the parcels of a task. The writer finishes after the last. */
  public static Kernel receiver(Kernel writer, Reader reader) {
    Map<Integer, HeldRows> piles = new HashMap<>();
    return new Kernel() {
      @Override
      public void handle(byte[] parcel, Output out) {
        new RowBlock(parcel, Parcels.HEADER)
            .forEach(
                letter ->
                    piles.computeIfAbsent(pileOf(letter), unused -> new HeldRows()).add(letter));
      }

      @Override
      public void finish(Output out) {
        for (HeldRows pile : piles.values()) {
          Reducer sorter =
              new Reducer(
                  letter -> Arrays.copyOf(letter, Embeddings.endOfSized(letter, 0)),
                  UnaryOperator.identity(),
                  (letters, same) -> reader.read(contents(letters.iterator()), same),
                  false);
          pile.drain().forEach(letter -> sorter.handle(letter, out));
          sorter.finish(out);
        }
        writer.finish(out);
      }
    };
  }

  private static int pileOf(byte[] letter) {
    return Embeddings.hash(letter, 0, Embeddings.endOfSized(letter, 0))
        >>> (Integer.SIZE - PILE_BITS);
  }

  private static Iterator<ByteSource> contents(Iterator<byte[]> letters) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return letters.hasNext();
      }

      @Override
      public ByteSource next() {
        byte[] letter = letters.next();
        return new ByteSource(
            letter, (int) ByteSink.INTS.get(letter, letter.length - Integer.BYTES));
      }
    };
  }
}
