package io.cypherflow.embedding;

import io.cypherflow.Element;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Moves values between vectors and bytes without making objects of them. There are two formats:
 * that of a {@link Embeddings row}, and a cell, which is quicker to read and serves blocks that
 * only travel from vectors to vectors.
 *
 * <pre>cell = tag | (small word + 1) * 16    or    tag, word    or    tag, length, bytes</pre>
 */
@SuppressWarnings("EnumOrdinal") // As in ValueCodec.
public final class VectorCodec {
  /** For each tag of a vector, the first byte of the value in a row. */
  private static final int[] KINDS =
      Stream.of(
              Kind.NULL,
              Kind.INTEGER,
              Kind.FLOAT,
              Kind.BOOLEAN,
              Kind.STRING,
              Kind.BYTES,
              Kind.VERTEX,
              Kind.EDGE)
          .mapToInt(Kind::ordinal)
          .toArray();

  private static final byte[] TAGS = new byte[Byte.MAX_VALUE];
  private static final int SMALL = 15;

  static {
    Arrays.fill(TAGS, ColumnVector.ENCODED);
    for (byte tag = 0; tag < KINDS.length; tag++) {
      TAGS[KINDS[tag]] = tag;
    }
  }

  private VectorCodec() {}

  /** Adds the value that {@link ValueCodec} has written to a range. */
  public static void readValue(byte[] bytes, int from, int to, ColumnVector out) {
    byte tag = TAGS[bytes[from]];
    switch (tag) {
      case ColumnVector.NULL -> out.addNull();
      case ColumnVector.INTEGER -> {
        long folded = 0;
        for (int at = to - 1; at > from; at--) {
          folded = folded << 7 | (bytes[at] & 0x7F);
        }
        out.add(tag, folded >>> 1 ^ -(folded & 1));
      }
      case ColumnVector.FLOAT -> out.add(tag, (long) ByteSink.LONGS.get(bytes, from + 1));
      case ColumnVector.BOOLEAN -> out.add(tag, bytes[from + 1]);
      case ColumnVector.STRING, ColumnVector.BYTES -> {
        int start = afterLength(bytes, from + 1);
        out.addBytes(tag, bytes, start, to - start);
      }
      case ColumnVector.VERTEX, ColumnVector.EDGE ->
          out.addBytes(tag, bytes, from + 1, Embeddings.ID_BYTES);
      default -> out.addBytes(tag, bytes, from, to - from);
    }
  }

  /** Where length-prefixed bytes themselves start. */
  public static int afterLength(byte[] bytes, int from) {
    int at = from;
    while (bytes[at] < 0) {
      at++;
    }
    return at + 1;
  }

  static void writeId(ColumnVector column, int row, ByteSink out) {
    byte tag = column.tag(row);
    if (tag == ColumnVector.VERTEX || tag == ColumnVector.EDGE) {
      out.writeByte(1).write(column.heap(), column.start(row), Embeddings.ID_BYTES);
    } else {
      Embeddings.writeEntry(out, (Element) column.get(row));
    }
  }

  /** Writes it behind its length, as a row has it. */
  static void writeSized(ColumnVector column, int row, ByteSink out) {
    long word = column.word(row);
    out.writeVarLong(
        switch (column.tag(row)) {
          case ColumnVector.NULL -> 1;
          case ColumnVector.INTEGER -> 1 + sizeOf(word << 1 ^ word >> 63);
          case ColumnVector.FLOAT -> 1 + Long.BYTES;
          case ColumnVector.BOOLEAN -> 2;
          case ColumnVector.STRING, ColumnVector.BYTES ->
              1 + sizeOf(column.length(row)) + column.length(row);
          case ColumnVector.ENCODED -> column.length(row);
          default -> 1 + Embeddings.ID_BYTES;
        });
    write(column, row, out);
  }

  /** Writes it as {@link ValueCodec} would. */
  private static void write(ColumnVector column, int row, ByteSink out) {
    byte tag = column.tag(row);
    long word = column.word(row);
    if (tag != ColumnVector.ENCODED) {
      out.writeByte(KINDS[tag]);
    }
    switch (tag) {
      case ColumnVector.INTEGER -> out.writeVarLong(word << 1 ^ word >> 63);
      case ColumnVector.FLOAT -> out.writeLong(word);
      case ColumnVector.BOOLEAN -> out.writeByte((int) word);
      case ColumnVector.STRING, ColumnVector.BYTES -> out.writeVarLong(column.length(row));
      default -> {}
    }
    if (tag >= ColumnVector.STRING) {
      out.write(column.heap(), column.start(row), column.length(row));
    }
  }

  /** Adds a list of some of another vector's values, which must hold no list or map themselves. */
  public static void addList(ColumnVector items, int[] places, ByteSink buffer, ColumnVector out) {
    buffer.clear().writeByte(Kind.LIST.ordinal()).writeVarLong(places.length);
    for (int place : places) {
      write(items, place, buffer);
    }
    out.addBytes(ColumnVector.ENCODED, buffer.array(), 0, buffer.size());
  }

  /** The number of a list's items, or -1 for any other value. */
  public static int listSize(ColumnVector column, int row) {
    return column.tag(row) == ColumnVector.ENCODED
            && column.heap()[column.start(row)] == Kind.LIST.ordinal()
        ? new ByteSource(column.heap(), column.start(row) + 1).readCount()
        : -1;
  }

  private static int sizeOf(long varLong) {
    return (Long.SIZE + 6 - Long.numberOfLeadingZeros(varLong | 1)) / 7;
  }

  public static void writeCell(ColumnVector column, int row, ByteSink out) {
    byte tag = column.tag(row);
    long word = column.word(row);
    if (tag >= ColumnVector.STRING) {
      out.writeByte(tag)
          .writeInt(column.length(row))
          .write(column.heap(), column.start(row), column.length(row));
    } else if (word >= 0 && word < SMALL) {
      out.writeByte(tag | ((int) word + 1) << 4);
    } else {
      out.writeByte(tag).writeLong(word);
    }
  }

  /** Gives where the cell ends. */
  public static int readCell(byte[] bytes, int at, ColumnVector out) {
    byte tag = (byte) (bytes[at] & 0xF);
    int small = bytes[at] >> 4 & 0xF;
    if (small > 0) {
      out.add(tag, small - 1);
      return at + 1;
    } else if (tag < ColumnVector.STRING) {
      out.add(tag, (long) ByteSink.LONGS.get(bytes, at + 1));
      return at + 1 + Long.BYTES;
    }
    int length = (int) ByteSink.INTS.get(bytes, at + 1);
    out.addBytes(tag, bytes, at + 1 + Integer.BYTES, length);
    return at + 1 + Integer.BYTES + length;
  }
}
