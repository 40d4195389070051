package io.cypherflow.table;

import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An array of ints, at first zero, that takes memory only where it is written. It may be larger
 * than the heap.
 */
public final class SparseInts {
  private static final int PAGE_BITS = 12;
  private static final int IN_PAGE = (1 << PAGE_BITS) - 1;

  private final PageArena memory;
  private @Nullable Page[] pages = {};

  public SparseInts(PageArena memory) {
    this.memory = memory;
  }

  public int get(int index) {
    Page page = index >>> PAGE_BITS < pages.length ? pages[index >>> PAGE_BITS] : null;
    return page == null ? 0 : page.getInt((index & IN_PAGE) * Integer.BYTES);
  }

  public void set(int index, int value) {
    int number = index >>> PAGE_BITS;
    if (number >= pages.length) {
      pages = Arrays.copyOf(pages, 2 * number + 1);
    }
    Page page = pages[number];
    if (page == null) {
      page = memory.keep(new byte[(IN_PAGE + 1) * Integer.BYTES]);
      pages[number] = page;
    }
    page.putInt((index & IN_PAGE) * Integer.BYTES, value);
  }
}
