package io.cypherflow.memory;

import io.cypherflow.values.Thresholds;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Memory for blocks of rows. All pages of a JVM share a quarter of its heap. What does not fit goes
 * to a mapped temporary file, which the operating system pages, so a wrong estimate costs time.
 */
public final class PageArena {
  private static final int MAPPING = (int) Thresholds.lowered(64 << 20);

  /** The budget is asked for this much at a time. */
  private static final long INSTALMENT = Thresholds.lowered(64 << 10);

  /** Gives back what was not released, as by a task that failed. */
  private static final Cleaner CLEANER = Cleaner.create();

  private final HeapBudget budget;
  private final AtomicLong taken = new AtomicLong();
  private final Cleaner.Cleanable refund;
  private final Set<PageArena> adopted = new HashSet<>();
  private ByteBuffer mapped = ByteBuffer.allocate(0);

  /** What has been taken from the budget and is not in a page yet. */
  private long credit;

  public PageArena() {
    this(HeapBudget.OF_THIS_JVM);
  }

  public PageArena(HeapBudget budget) {
    this.budget = budget;
    AtomicLong owed = taken;
    this.refund = CLEANER.register(this, () -> budget.giveBack(owed.get()));
  }

  /** A page with these bytes. The array may become the page. */
  public Page keep(byte[] bytes) {
    return reserve(bytes.length) ? Page.of(bytes) : Page.of(mapped(bytes.length).put(0, bytes));
  }

  /** Whether so many more bytes may be on the heap. */
  boolean reserve(long bytes) {
    long more = Math.max(INSTALMENT, bytes);
    if (credit < bytes && budget.take(more)) {
      taken.addAndGet(more);
      credit += more;
    }
    boolean fits = credit >= bytes;
    credit -= fits ? bytes : 0;
    return fits;
  }

  /** So many zeros in a file. */
  ByteBuffer mapped(int bytes) {
    if (mapped.remaining() < bytes) {
      mapped = map(Math.max(MAPPING, bytes));
    }
    int start = mapped.position();
    return mapped.position(start + bytes).slice(start, bytes);
  }

  /**
   * A file that no other process finds. Its space is freed once it is closed and no longer mapped.
   */
  public static FileChannel temporaryFile() throws IOException {
    return FileChannel.open(
        Files.createTempFile("cypherflow-table", null),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  private static ByteBuffer map(int size) {
    try (FileChannel file = temporaryFile()) {
      // On a full disk a write fails with a message, and a store to a mapping with a signal.
      ByteBuffer zeros = ByteBuffer.allocate(Math.min(size, 1 << 18));
      while (file.size() < size) {
        file.write(zeros.clear());
      }
      return file.map(FileChannel.MapMode.READ_WRITE, 0, size);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot spill rows to a temporary file", e);
    }
  }

  /** Keeps other pages in the budget for as long as these. */
  public void adopt(PageArena other) {
    adopted.add(other);
  }

  /** Call it once no more pages will be added. */
  public void release() {
    adopted.forEach(PageArena::release);
    refund.clean();
  }
}
