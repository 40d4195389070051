package io.cypherflow.path;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.memory.PageArena;
import io.cypherflow.table.SparseInts;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Seeds;

/** Numbers vertices from zero, in the order that they are met. It may be larger than the heap. */
final class VertexNumbers {
  /** An id takes so many ints. */
  static final int ID = Embeddings.ID_BYTES / Integer.BYTES;

  private final PageArena memory;
  private final SparseInts ids;

  /** One more than a vertex's number, at the place of its hash or soon after. */
  private SparseInts slots;

  private int mask = 1023;
  private int count;

  VertexNumbers(PageArena memory) {
    this.memory = memory;
    ids = new SparseInts(memory);
    slots = new SparseInts(memory);
  }

  /** Takes where a row has the twelve bytes of an id. */
  int numberOf(byte[] row, int id) {
    int first = part(row, id, 0);
    int second = part(row, id, 1);
    int third = part(row, id, 2);
    int slot = slotOf(first, second, third);
    if (slots.get(slot) != 0) {
      return slots.get(slot) - 1;
    }
    ids.set(Math.multiplyExact(count, ID), first);
    ids.set(count * ID + 1, second);
    ids.set(count * ID + 2, third);
    slots.set(slot, ++count);
    if (count > mask / 2) {
      grow();
    }
    return count - 1;
  }

  ElementId idOf(int number) {
    int at = number * ID;
    return new ElementId(joined(ids.get(at), ids.get(at + 1)), ids.get(at + 2));
  }

  private int slotOf(int first, int second, int third) {
    for (int slot = (int) Seeds.derive(joined(first, second), third) & mask;
        ;
        slot = (slot + 1) & mask) {
      int at = (slots.get(slot) - 1) * ID;
      if (at < 0
          || (ids.get(at + 2) == third && ids.get(at + 1) == second && ids.get(at) == first)) {
        return slot;
      }
    }
  }

  /** The arena takes no page back, so few large steps waste less than many small ones. */
  private void grow() {
    mask = Math.multiplyExact(mask + 1, 4) - 1;
    slots = new SparseInts(memory);
    for (int number = 0, at = 0; number < count; number++, at += ID) {
      slots.set(slotOf(ids.get(at), ids.get(at + 1), ids.get(at + 2)), number + 1);
    }
  }

  static int part(byte[] row, int id, int part) {
    return (int) ByteSink.INTS.get(row, id + part * Integer.BYTES);
  }

  static long joined(int high, int low) {
    return (long) high << Integer.SIZE | Integer.toUnsignedLong(low);
  }
}
