package io.cypherflow.group;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.OrderKey;
import java.util.Arrays;

/**
 * Gives each different key a number, from zero on, in the order that the keys first come.
 *
 * <pre>keys 'b' 'a' 'b' 1 1.0    give the groups    0 1 0 2 2</pre>
 *
 * <p>The table is open-addressed and holds only those numbers. The keys are in vectors of their
 * own, which become the columns of the result.
 */
final class GroupTable {
  private static final int FIRST_SLOTS = 16;

  /** The keys, and then the columns that depend on them. Each group has those of its first row. */
  final ColumnVector[] columns;

  private final int keys;
  private final int identical;
  private final ByteSink scratch = new ByteSink();
  private final CodedKeys coded;

  /** One more than a group's number, or zero. */
  private int[] slots = new int[FIRST_SLOTS];

  private long[] hashes = new long[FIRST_SLOTS / 2];
  private int size;

  /** The rows of a batch that have started a group. */
  private int[] firstRows = {};

  /** In the first {@code identical} keys, 1 and 1.0 differ. */
  GroupTable(int identical, int keys, int columns) {
    this.identical = identical;
    this.keys = keys;
    this.coded = new CodedKeys(keys);
    this.columns = ColumnVector.many(columns);
  }

  int size() {
    return size;
  }

  long[] hashes() {
    return hashes;
  }

  long bytes() {
    long bytes = (long) size * (Long.BYTES + 3 * Integer.BYTES);
    for (ColumnVector column : columns) {
      bytes += column.bytes();
    }
    return bytes;
  }

  void clear() {
    // What one batch needs is kept, or each batch would allocate it again.
    if (slots.length > 64 * size + 4 * Batch.ROWS) {
      slots = new int[FIRST_SLOTS];
    } else {
      Arrays.fill(slots, 0);
    }
    size = 0;
    coded.clear();
    for (ColumnVector column : columns) {
      column.clear();
    }
  }

  /** Hashes the keys of so many rows. Equivalent keys have the same hash in every task. */
  void hash(ColumnVector[] rows, int count, long[] out) {
    Arrays.fill(out, 0, count, 0);
    for (int key = 0; key < keys; key++) {
      ColumnVector column = rows[key];
      long[] words = column.words();
      if (column.isAll(ColumnVector.INTEGER)) {
        for (int row = 0; row < count; row++) {
          out[row] = mix(out[row] + words[row]);
        }
      } else if (column.isAll(ColumnVector.STRING)) {
        for (int row = 0; row < count; row++) {
          out[row] = mix(out[row] + hashOfBytes(column, row));
        }
      } else {
        for (int row = 0; row < count; row++) {
          out[row] = mix(out[row] + hash(column, row));
        }
      }
    }
  }

  private long hashOfKeys(ColumnVector[] rows, int row) {
    long hash = 0;
    for (int key = 0; key < keys; key++) {
      hash = mix(hash + hash(rows[key], row));
    }
    return hash;
  }

  private long hash(ColumnVector column, int row) {
    byte tag = column.tag(row);
    if (tag == ColumnVector.ENCODED) {
      OrderKey.write(column.get(row), scratch.clear());
      return Embeddings.longHash(scratch.array(), 0, scratch.size());
    } else if (tag >= ColumnVector.STRING) {
      return hashOfBytes(column, row);
    }
    // A whole float must meet its integer.
    return tag == ColumnVector.FLOAT
            && column.number(row) == Math.rint(column.number(row))
            && Math.abs(column.number(row)) <= 0x1p63
        ? (long) column.number(row)
        : column.word(row);
  }

  private static long hashOfBytes(ColumnVector column, int row) {
    int length = column.length(row);
    if (length <= Long.BYTES) {
      return column.half(row, 0);
    }
    return length <= ColumnVector.SHORT
        ? mix(column.half(row, 0)) + column.half(row, Long.BYTES)
        : Embeddings.longHash(column.heap(), column.start(row), column.end(row));
  }

  /** No two numbers give the same. */
  static long mix(long value) {
    long spread = (value ^ value >>> 32) * 0x9E3779B97F4A7C15L;
    spread = (spread ^ spread >>> 29) * 0xBF58476D1CE4E5B9L;
    return spread ^ spread >>> 32;
  }

  /** Finds or adds the group of each row. It may use the array of hashes as it likes. */
  void find(ColumnVector[] rows, long[] rowHashes, int count, int[] groups) {
    if (keys == 0 && size == 1) {
      Arrays.fill(groups, 0, count, 0);
      return;
    }
    makeRoom(count);
    if (coded.find(rows, count, groups, row -> findByKey(rows, row, hashOfKeys(rows, row)))) {
      return;
    }
    hash(rows, count, rowHashes);
    findByHash(rows, rowHashes, count, groups);
    // Two keys hardly ever share a hash, so all are checked in one loop for each column.
    boolean verified = true;
    for (int key = 0; verified && key < keys; key++) {
      verified = areIdentical(columns[key], groups, rows[key], count);
    }
    for (int row = 0; !verified && row < count; row++) {
      groups[row] = findByKey(rows, row, rowHashes[row]);
    }
  }

  private void findByHash(ColumnVector[] rows, long[] rowHashes, int count, int[] groups) {
    firstRows = firstRows.length >= count ? firstRows : new int[groups.length];
    int[] table = slots;
    long[] known = hashes;
    int mask = table.length - 1;
    int added = 0;
    for (int row = 0; row < count; row++) {
      long hash = rowHashes[row];
      int slot = (int) hash & mask;
      int group = table[slot] - 1;
      while (group >= 0 && known[group] != hash) {
        slot = slot + 1 & mask;
        group = table[slot] - 1;
      }
      if (group < 0) {
        group = size + added;
        firstRows[added++] = row;
        table[slot] = group + 1;
        known[group] = hash;
      }
      groups[row] = group;
    }
    size += added;
    for (int i = 0; i < columns.length; i++) {
      columns[i].addAll(rows[i], firstRows, added);
    }
  }

  private static boolean areIdentical(
      ColumnVector own, int[] groups, ColumnVector given, int count) {
    if (own.isAll(ColumnVector.INTEGER) && given.isAll(ColumnVector.INTEGER)) {
      long[] known = own.words();
      long[] words = given.words();
      long differences = 0;
      for (int row = 0; row < count; row++) {
        differences |= known[groups[row]] ^ words[row];
      }
      return differences == 0;
    }
    for (int row = 0; row < count; row++) {
      if (!own.isIdentical(groups[row], given, row)) {
        return false;
      }
    }
    return true;
  }

  private int findByKey(ColumnVector[] rows, int row, long hash) {
    int mask = slots.length - 1;
    int slot = (int) hash & mask;
    for (; slots[slot] != 0; slot = slot + 1 & mask) {
      if (hashes[slots[slot] - 1] == hash && hasKey(slots[slot] - 1, rows, row)) {
        return slots[slot] - 1;
      }
    }
    for (int i = 0; i < columns.length; i++) {
      columns[i].addFrom(rows[i], row);
    }
    hashes[size] = hash;
    slots[slot] = ++size;
    return size - 1;
  }

  private boolean hasKey(int group, ColumnVector[] rows, int row) {
    for (int key = 0; key < keys; key++) {
      ColumnVector own = columns[key];
      ColumnVector other = rows[key];
      if (!own.isIdentical(group, other, row)
          && (key < identical || OrderKey.compare(own.get(group), other.get(row)) != 0)) {
        return false;
      }
    }
    return true;
  }

  /** Keeps at least half of the slots free, even if each of so many rows is a new group. */
  private void makeRoom(int rows) {
    int most = keys == 0 ? 1 : size + rows;
    if (2 * most > slots.length) {
      slots = new int[Integer.highestOneBit(most) * 4];
      hashes = hashes.length >= slots.length / 2 ? hashes : Arrays.copyOf(hashes, slots.length / 2);
      int mask = slots.length - 1;
      for (int group = 0; group < size; group++) {
        int slot = (int) hashes[group] & mask;
        while (slots[slot] != 0) {
          slot = slot + 1 & mask;
        }
        slots[slot] = group + 1;
      }
    }
  }
}
