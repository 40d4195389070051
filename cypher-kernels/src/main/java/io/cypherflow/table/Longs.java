package io.cypherflow.table;

import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import java.util.Arrays;

/** An array of longs, at first zero, that may be larger than the heap. */
final class Longs {
  private static final int PAGE_BITS = 16;
  private static final int IN_PAGE = (1 << PAGE_BITS) - 1;

  private final Page[] pages;

  Longs(long size, PageArena memory) {
    pages = new Page[(int) ((size + IN_PAGE) >>> PAGE_BITS)];
    Arrays.setAll(
        pages, i -> memory.keep(new byte[(int) Math.min(size, IN_PAGE + 1) * Long.BYTES]));
  }

  long get(long index) {
    return pages[(int) (index >>> PAGE_BITS)].getLong(((int) index & IN_PAGE) * Long.BYTES);
  }

  void set(long index, long value) {
    pages[(int) (index >>> PAGE_BITS)].putLong(((int) index & IN_PAGE) * Long.BYTES, value);
  }
}
