package io.cypherflow.vector;

import io.cypherflow.embedding.ColumnVector;
import java.util.Arrays;

/**
 * {@code STARTS WITH}, {@code ENDS WITH} and {@code CONTAINS}. In UTF-8 no character's bytes are
 * found inside another's, so text is searched as bytes.
 */
enum TextSearch implements VectorOperation {
  STARTS_WITH,
  ENDS_WITH,
  CONTAINS;

  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  @Override
  public boolean apply(ColumnVector[] operands, int size, ColumnVector out) {
    ColumnVector texts = operands[0];
    ColumnVector parts = operands[1];
    for (int row = 0; row < size; row++) {
      if (texts.tag(row) != ColumnVector.STRING || parts.tag(row) != ColumnVector.STRING) {
        out.addNull();
      } else {
        int last = texts.end(row) - parts.length(row);
        out.addBoolean(
            last >= texts.start(row)
                && (this == CONTAINS && parts.length(row) > 0
                    ? contains(texts.heap(), texts.start(row), last, parts, row)
                    : isAt(texts.heap(), this == ENDS_WITH ? last : texts.start(row), parts, row)));
      }
    }
    return true;
  }

  private static boolean isAt(byte[] text, int at, ColumnVector parts, int row) {
    return Arrays.equals(
        text, at, at + parts.length(row), parts.heap(), parts.start(row), parts.end(row));
  }

  /**
   * Tests eight places at a time for the part's first and last byte, and compares only where both
   * are right. It may read a word past the text, for which every heap has room.
   */
  private static boolean contains(byte[] text, int first, int last, ColumnVector parts, int row) {
    int distance = parts.length(row) - 1;
    long heads = (parts.heap()[parts.start(row)] & 0xFF) * LOW_BITS;
    long tails = (parts.heap()[parts.start(row) + distance] & 0xFF) * LOW_BITS;
    for (int at = first; at <= last; at += Long.BYTES) {
      long differences =
          ((long) ColumnVector.WORDS.get(text, at) ^ heads)
              | ((long) ColumnVector.WORDS.get(text, at + distance) ^ tails);
      // Each byte that is zero gets its high bit set, and a few others may.
      for (long hits = (differences - LOW_BITS) & ~differences & HIGH_BITS;
          hits != 0;
          hits &= hits - 1) {
        int place = at + Long.numberOfTrailingZeros(hits) / Byte.SIZE;
        if (place <= last && isAt(text, place, parts, row)) {
          return true;
        }
      }
    }
    return false;
  }
}
