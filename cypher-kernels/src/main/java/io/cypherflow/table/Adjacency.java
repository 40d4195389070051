package io.cypherflow.table;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.memory.Longs;
import io.cypherflow.memory.PageArena;
import java.util.Arrays;

/**
 * A broadcast input with each key's rows in one run, sorted by a hash of their neighbour. Two runs
 * can then be intersected without pairing all their rows.
 *
 * <pre>
 * run  = length, items
 * item = some bits of the neighbour's hash, address of the row
 * </pre>
 */
public final class Adjacency {
  /** Takes two rows whose neighbours hash alike. */
  public interface PairVisitor {
    void visit(byte[] first, byte[] second);
  }

  private final LookupTable table;
  private final Longs runs;

  /** Position zero holds the empty run. */
  private long end = 1;

  /** Takes the table over: the link of each key's first entry becomes the position of its run. */
  public Adjacency(LookupTable table, int neighbour, PageArena pages) {
    this.table = table;
    long[] keys = {0};
    table.forEachKey(first -> keys[0]++);
    this.runs = new Longs(1 + keys[0] + table.size(), pages);
    table.forEachKey(first -> addRun(first, neighbour));
  }

  private void addRun(long first, int neighbour) {
    long[] items = new long[8];
    int count = 0;
    for (long entry = first; entry != 0; entry = table.next(entry)) {
      int hash = Embeddings.hash(table.row(entry), neighbour, neighbour + ID_ENTRY);
      items = count < items.length ? items : Arrays.copyOf(items, 2 * count);
      items[count++] = (long) hash << LookupTable.ADDRESS_BITS | entry;
    }
    Arrays.sort(items, 0, count);
    table.setNext(first, end);
    runs.set(end++, count);
    for (int i = 0; i < count; i++) {
      runs.set(end++, items[i]);
    }
  }

  /** The position of the key's run. */
  public long run(byte[] key) {
    long first = table.first(key);
    return first == 0 ? 0 : table.next(first);
  }

  /** Takes about as many steps as the shorter run has items, however long the other is. */
  public void intersect(long run, Adjacency other, long otherRun, PairVisitor visitor) {
    long at = run + 1;
    long otherAt = otherRun + 1;
    long limit = at + runs.get(run);
    long otherLimit = otherAt + other.runs.get(otherRun);
    while (at < limit && otherAt < otherLimit) {
      long hash = hashAt(at);
      long otherHash = other.hashAt(otherAt);
      if (hash < otherHash) {
        at = seek(at, limit, otherHash);
      } else if (otherHash < hash) {
        otherAt = other.seek(otherAt, otherLimit, hash);
      } else {
        byte[] row = rowAt(at++);
        for (long same = otherAt; same < otherLimit && other.hashAt(same) == hash; same++) {
          visitor.visit(row, other.rowAt(same));
        }
      }
    }
  }

  /** The first position after {@code from} whose hash is no less, found in doubling strides. */
  private long seek(long from, long limit, long hash) {
    long below = from;
    long stride = 1;
    while (below + stride < limit && hashAt(below + stride) < hash) {
      below += stride;
      stride *= 2;
    }
    for (stride /= 2; stride > 0; stride /= 2) {
      below += below + stride < limit && hashAt(below + stride) < hash ? stride : 0;
    }
    return below + 1;
  }

  private long hashAt(long position) {
    return runs.get(position) >> LookupTable.ADDRESS_BITS;
  }

  private byte[] rowAt(long position) {
    return table.row(runs.get(position) & LookupTable.ADDRESS);
  }
}
