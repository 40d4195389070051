package io.cypherflow.change;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Task;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.syntax.Labels;
import io.cypherflow.table.HeldRows;
import io.cypherflow.table.LookupTable;
import io.cypherflow.values.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The elements whose old versions a scan must skip, because an edit has written new ones.
 *
 * <p>While they are few, this is a broadcast table of their ids. Beyond that it is one mark that
 * stands for all elements with the edit's labels, and the edit passes on the unchanged ones itself.
 * So nothing large is broadcast.
 */
public final class DeleteSet {

  private static final byte[] EVERYTHING = {0};

  private DeleteSet() {}

  /** A vertex and an edge may have the same id. */
  static byte[] key(Kind kind, ElementId id) {
    byte[] key = new byte[Embeddings.ID_ENTRY];
    Embeddings.writeEntry(key, 0, id.high(), id.low());
    key[0] = (byte) (kind == Kind.VERTEX ? 1 : 2);
    return key;
  }

  /** Passes keys on, or only the mark if they are too many. It serves each task, and then all. */
  public static Kernel bounding(long maxIds) {
    return new Bounding(maxIds);
  }

  public static Kernel packer() {
    return new LookupTable.Packer(UnaryOperator.identity(), key -> new byte[0]);
  }

  /** Tests whether an element is in the set, by the pages in one of the task's broadcast inputs. */
  public static Predicate<ElementCursor> open(Task task, int input, Kind kind, Labels labels) {
    LookupTable table = task.broadcast(input, LookupTable::new);
    if (table.first(EVERYTHING) == 0) {
      return element -> table.first(key(kind, element.id(ElementCursor.Id.OWN))) != 0;
    }
    Map<String, Boolean> passes = new HashMap<>();
    return element ->
        !element.isDangling()
            && passes.computeIfAbsent(element.label(), label -> labels.test(kind, label));
  }

  private static final class Bounding implements Kernel {
    /** Keeps most repeats of a key from counting. */
    private final byte[] @Nullable [] recent = new byte[1 << 10][];

    private final HeldRows keys = new HeldRows();
    private final long maxIds;
    private long count;

    Bounding(long maxIds) {
      this.maxIds = maxIds;
    }

    @Override
    public void handle(byte[] key, Output out) {
      int slot = Embeddings.hash(key, 0, key.length) & (recent.length - 1);
      if (Arrays.equals(key, EVERYTHING)) {
        count = maxIds + 1;
      } else if (!Arrays.equals(key, recent[slot]) && ++count <= maxIds) {
        recent[slot] = key;
        keys.add(key);
      }
    }

    @Override
    public void finish(Output out) {
      keys.drain().forEach(count <= maxIds ? out::collect : key -> {});
      if (count > maxIds) {
        out.collect(EVERYTHING);
      }
    }
  }
}
