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
 * <pre>cell = tag | (small word + 1) << 4    or    tag, word    or    tag, length, bytes</pre>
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
  static void writeValue(ColumnVector column, int row, ByteSink out) {
    byte tag = column.tag(row);
    long word = column.word(row);
    switch (tag) {
      case ColumnVector.NULL -> out.writeByte(1).writeByte(KINDS[tag]);
      case ColumnVector.INTEGER -> {
        long folded = word << 1 ^ word >> 63;
        out.writeByte(1 + sizeOf(folded)).writeByte(KINDS[tag]).writeVarLong(folded);
      }
      case ColumnVector.FLOAT ->
          out.writeByte(1 + Long.BYTES).writeByte(KINDS[tag]).writeLong(word);
      case ColumnVector.BOOLEAN -> out.writeByte(2).writeByte(KINDS[tag]).writeByte((int) word);
      default -> {
        int length = column.length(row);
        if (tag == ColumnVector.ENCODED) {
          out.writeVarLong(length);
        } else if (tag >= ColumnVector.VERTEX) {
          out.writeByte(1 + length).writeByte(KINDS[tag]);
        } else {
          out.writeVarLong(1L + sizeOf(length) + length).writeByte(KINDS[tag]).writeVarLong(length);
        }
        out.write(column.heap(), column.start(row), length);
      }
    }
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
