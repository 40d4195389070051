package io.cypherflow.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.Edge;
import io.cypherflow.Vertex;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values of one column for many rows, in flat arrays. Cypher's columns have no fixed type, so
 * each row has a tag. A kernel asks {@link #isAll} once, and then loops over the {@link #words}.
 *
 * <pre>
 * values   7        null   'ab'           [1]
 * tags     INTEGER  NULL   STRING         ENCODED
 * words    7        0      heap[0, 2)     heap[2, 6)
 * </pre>
 *
 * <p>It only grows at its end, and is cleared and filled again for each batch.
 */
public final class ColumnVector {
  /** The word of these is the value: zero, the number, a float's bits, or one for true. */
  public static final byte NULL = 0;

  public static final byte INTEGER = 1;
  public static final byte FLOAT = 2;
  public static final byte BOOLEAN = 3;

  /** The word of these is a range of the heap. It holds UTF-8, plain bytes, or an id. */
  public static final byte STRING = 4;

  public static final byte BYTES = 5;
  public static final byte VERTEX = 6;
  public static final byte EDGE = 7;

  /** Any other value, as {@link ValueCodec} writes it. */
  public static final byte ENCODED = 8;

  private static final int MAX_HEAP = Integer.MAX_VALUE - 64;

  private byte[] tags = new byte[8];
  private long[] words = new long[8];
  private byte[] heap = {};
  private int heapSize;
  private int size;

  /** A bit for each tag that a row has. */
  private int seen;

  private @Nullable ByteSink scratch;

  public static ColumnVector[] many(int count) {
    ColumnVector[] vectors = new ColumnVector[count];
    Arrays.setAll(vectors, unused -> new ColumnVector());
    return vectors;
  }

  public ColumnVector clear() {
    size = 0;
    heapSize = 0;
    seen = 0;
    return this;
  }

  public int size() {
    return size;
  }

  /** About what its rows take. */
  public long bytes() {
    return (1L + Long.BYTES) * size + heapSize;
  }

  public boolean isAll(byte tag) {
    return seen == 1 << tag;
  }

  public boolean hasNull() {
    return (seen & 1 << NULL) != 0;
  }

  public boolean hasEncoded() {
    return (seen & 1 << ENCODED) != 0;
  }

  public byte tag(int row) {
    return tags[row];
  }

  public long word(int row) {
    return words[row];
  }

  /** The array itself, which is valid until a row is added. */
  public long[] words() {
    return words;
  }

  /** The array itself, which is valid until a row is added. */
  public byte[] heap() {
    return heap;
  }

  public int start(int row) {
    return (int) (words[row] >>> Integer.SIZE);
  }

  public int length(int row) {
    return (int) words[row];
  }

  public int end(int row) {
    return start(row) + length(row);
  }

  /** Takes an integer or a float. */
  public double number(int row) {
    return tags[row] == INTEGER ? (double) words[row] : Double.longBitsToDouble(words[row]);
  }

  /** Replaces all rows with so many of one tag, and gives the words for the caller to set. */
  public long[] fill(byte tag, int rows) {
    clear();
    if (rows > tags.length) {
      grow(rows);
    }
    Arrays.fill(tags, 0, rows, tag);
    size = rows;
    seen = 1 << tag;
    return words;
  }

  private void grow(int rows) {
    tags = Arrays.copyOf(tags, Math.max(rows, tags.length + tags.length / 2));
    words = Arrays.copyOf(words, tags.length);
  }

  public void add(byte tag, long word) {
    if (size == tags.length) {
      grow(size + 1);
    }
    tags[size] = tag;
    words[size++] = word;
    seen |= 1 << tag;
  }

  public void addNull() {
    add(NULL, 0);
  }

  public void addFloat(double value) {
    add(FLOAT, Double.doubleToLongBits(value));
  }

  public void addBoolean(boolean value) {
    add(BOOLEAN, value ? 1 : 0);
  }

  /** Adds a row of so many bytes, and gives where in the {@link #heap} the caller must put them. */
  public int reserve(byte tag, int length) {
    int start = heapSize;
    long end = (long) start + length;
    if (end > heap.length) {
      if (end > MAX_HEAP) {
        throw Errors.argument(
            "The values of one group can take at most 2 GB. Keep them as rows instead.");
      }
      heap = Arrays.copyOf(heap, (int) Math.min(MAX_HEAP, Math.max(end, heap.length * 3L / 2)));
    }
    heapSize = (int) end;
    add(tag, (long) start << Integer.SIZE | length);
    return start;
  }

  public void addBytes(byte tag, byte[] source, int from, int length) {
    int start = reserve(tag, length);
    System.arraycopy(source, from, heap, start, length);
  }

  public void addId(byte tag, long high, int low) {
    int start = reserve(tag, Embeddings.ID_BYTES);
    ByteSink.LONGS.set(heap, start, high);
    ByteSink.INTS.set(heap, start + Long.BYTES, low);
  }

  public void addFrom(ColumnVector other, int row) {
    byte tag = other.tags[row];
    if (tag < STRING) {
      add(tag, other.words[row]);
    } else {
      addBytes(tag, other.heap, other.start(row), other.length(row));
    }
  }

  /** Replaces all rows with those of another vector at these places. */
  public ColumnVector gather(ColumnVector other, int[] rows, int count) {
    clear();
    for (int i = 0; i < count; i++) {
      addFrom(other, rows[i]);
    }
    return this;
  }

  /** Adds any value. The codec says whether an element keeps its data. */
  public void addValue(@Nullable Object value, ValueCodec codec) {
    if (value instanceof Long integer) {
      add(INTEGER, integer);
    } else if (value == null) {
      addNull();
    } else if (value instanceof Double real) {
      addFloat(real);
    } else {
      scratch = scratch == null ? new ByteSink() : scratch.clear();
      codec.write(value, scratch);
      VectorCodec.readValue(scratch.array(), 0, scratch.size(), this);
    }
  }

  /** The value as an object, for whatever has no loop of its own over the arrays. */
  public @Nullable Object get(int row) {
    return switch (tags[row]) {
      case NULL -> null;
      case INTEGER -> words[row];
      case FLOAT -> Double.longBitsToDouble(words[row]);
      case BOOLEAN -> words[row] != 0;
      case STRING -> new String(heap, start(row), length(row), UTF_8);
      case BYTES -> Arrays.copyOfRange(heap, start(row), end(row));
      case VERTEX -> new Vertex(Embeddings.readId(heap, start(row)));
      case EDGE -> new Edge(Embeddings.readId(heap, start(row)));
      default -> ValueCodec.read(new ByteSource(heap, start(row)));
    };
  }

  /** Compares the bytes of two rows that lie in the heap. */
  public int compareBytes(int row, ColumnVector other, int otherRow) {
    return Arrays.compareUnsigned(
        heap, start(row), end(row), other.heap, other.start(otherRow), other.end(otherRow));
  }
}
