package io.cypherflow.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.Edge;
import io.cypherflow.Vertex;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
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

  /**
   * Text of up to this length is handled as two words. The heap has as many bytes to spare at its
   * end.
   */
  public static final int SHORT = 2 * Long.BYTES;

  public static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int MAX_HEAP = Integer.MAX_VALUE - 64;

  private byte[] tags = new byte[8];
  private long[] words = new long[8];
  private byte[] heap = {};
  private int heapSize;
  private int size;

  /** A bit for each tag that a row may have. */
  private int seen;

  private @Nullable ByteSink scratch;

  /** While its strings lie in a dictionary's heap, its own waits here. */
  private @Nullable TextDictionary dictionary;

  private byte[] ownHeap = {};

  /** Whether it throws {@link Batch.TooLarge} where many rows take many bytes. */
  private boolean bounded;

  /** One for computed values, of which nothing tells in advance how large they are. */
  public static ColumnVector bounded() {
    ColumnVector vector = new ColumnVector();
    vector.bounded = true;
    return vector;
  }

  public static ColumnVector[] many(int count) {
    ColumnVector[] vectors = new ColumnVector[count];
    Arrays.setAll(vectors, unused -> new ColumnVector());
    return vectors;
  }

  public ColumnVector clear() {
    if (dictionary != null) {
      heap = ownHeap;
      dictionary = null;
    }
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
    clear().extend(tag, rows);
    return words;
  }

  /** Adds so many rows of one tag, whose words the caller must set. Gives the first. */
  public int extend(byte tag, int rows) {
    int first = size;
    size += rows;
    if (size > tags.length) {
      grow(size);
    }
    Arrays.fill(tags, first, size, tag);
    seen |= 1 << tag;
    return first;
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

  public void setNull(int row) {
    tags[row] = NULL;
    words[row] = 0;
    seen |= 1 << NULL;
  }

  /** Replaces all rows with integers, of which the negative ones stand for null. */
  public void fillOrNull(int[] numbers, int from, int rows) {
    long[] ownWords = fill(INTEGER, rows);
    int signs = 0;
    for (int row = 0; row < rows; row++) {
      ownWords[row] = Math.max(0, numbers[from + row]);
      signs |= numbers[from + row];
    }
    if (signs < 0) {
      byte[] ownTags = tags;
      for (int row = 0; row < rows; row++) {
        // This is INTEGER or NULL, without a branch to mispredict.
        ownTags[row] = (byte) (~numbers[from + row] >>> 31);
      }
      seen |= 1 << NULL;
    }
  }

  public void addFloat(double value) {
    add(FLOAT, Double.doubleToLongBits(value));
  }

  public void addBoolean(boolean value) {
    add(BOOLEAN, value ? 1 : 0);
  }

  /** Adds a row of so many bytes, and gives where in the {@link #heap} the caller must put them. */
  public int reserve(byte tag, int length) {
    int start = allocate(length);
    add(tag, range(start, length));
    return start;
  }

  /** The word of a row whose bytes lie there in the heap. */
  public static long range(int start, int length) {
    return (long) start << Integer.SIZE | length;
  }

  /** Takes so many bytes of the heap, and gives where they start. */
  public int allocate(int length) {
    int start = heapSize;
    if (length > heap.length - SHORT - start) {
      growHeap((long) start + length + SHORT);
    }
    heapSize = start + length;
    return start;
  }

  private void growHeap(long least) {
    if (bounded && size > 1 && least > 4L * Batch.BYTES) {
      throw new Batch.TooLarge();
    } else if (least > MAX_HEAP) {
      throw Errors.argument(
          "The values of one group can take at most 2 GB. Keep them as rows instead.");
    }
    heap = Arrays.copyOf(heap, (int) Math.min(MAX_HEAP, Math.max(least, heap.length * 3L / 2)));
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
    } else if (other.length(row) > SHORT) {
      addBytes(tag, other.heap, other.start(row), other.length(row));
    } else {
      int start = reserve(tag, other.length(row));
      WORDS.set(heap, start, (long) WORDS.get(other.heap, other.start(row)));
      WORDS.set(
          heap, start + Long.BYTES, (long) WORDS.get(other.heap, other.start(row) + Long.BYTES));
    }
  }

  /** Adds the rows that another vector has at the first so many places. */
  public void addAll(ColumnVector other, int[] rows, int count) {
    if (other.seen < 1 << STRING) {
      addWords(other, rows, count);
    } else {
      for (int i = 0; i < count; i++) {
        addFrom(other, rows[i]);
      }
    }
  }

  /** Says that the words of all its strings are this dictionary's. No row may be added then. */
  public void share(TextDictionary source) {
    ownHeap = dictionary == null ? heap : ownHeap;
    heap = source.heap();
    dictionary = source;
  }

  public @Nullable TextDictionary dictionary() {
    return dictionary;
  }

  /** The number of a row's string in the {@link #dictionary}. */
  public int code(int row) {
    return (int) ByteSink.INTS.get(heap, start(row) - Integer.BYTES);
  }

  /** Replaces all rows with those that another vector has at the first so many places. */
  public void select(ColumnVector other, int[] rows, int count) {
    TextDictionary shared = other.dictionary;
    if (shared == null) {
      clear().addAll(other, rows, count);
    } else {
      clear().addWords(other, rows, count);
      share(shared);
    }
  }

  private void addWords(ColumnVector other, int[] rows, int count) {
    int first = count == 0 ? 0 : extend(other.tags[rows[0]], count);
    int found = 0;
    for (int i = 0; i < count; i++) {
      tags[first + i] = other.tags[rows[i]];
      words[first + i] = other.words[rows[i]];
      found |= 1 << other.tags[rows[i]];
    }
    seen |= found;
  }

  /**
   * Replaces all rows with a range of another vector's. They share its heap, so none may be added.
   */
  public void view(ColumnVector other, int from, int to) {
    if (to - from > tags.length) {
      grow(to - from);
    }
    System.arraycopy(other.tags, from, tags, 0, to - from);
    System.arraycopy(other.words, from, words, 0, to - from);
    heap = other.heap;
    dictionary = other.dictionary;
    size = to - from;
    seen = other.seen;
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

  /** Eight of a short row's bytes, from its start or from its middle, with zeros behind its end. */
  public long half(int row, int offset) {
    int bits = Byte.SIZE * Math.max(0, Math.min(Long.BYTES, length(row) - offset));
    // In two steps, since Java would take a shift by 64 for none.
    return (long) WORDS.get(heap, start(row) + offset) & ~(-1L << bits / 2 << bits / 2);
  }

  /** Whether two rows have one tag and the same bits. */
  public boolean isIdentical(int row, ColumnVector other, int otherRow) {
    int length = length(row);
    if (tags[row] != other.tags[otherRow] || length != other.length(otherRow)) {
      return false;
    } else if (tags[row] < STRING) {
      return words[row] == other.words[otherRow];
    }
    return length > SHORT
        ? compareBytes(row, other, otherRow) == 0
        : half(row, 0) == other.half(otherRow, 0)
            && (length <= Long.BYTES || half(row, Long.BYTES) == other.half(otherRow, Long.BYTES));
  }

  /** Compares the bytes of two rows that lie in the heap. */
  public int compareBytes(int row, ColumnVector other, int otherRow) {
    return Arrays.compareUnsigned(
        heap, start(row), end(row), other.heap, other.start(otherRow), other.end(otherRow));
  }
}
