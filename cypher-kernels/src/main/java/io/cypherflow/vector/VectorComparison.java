package io.cypherflow.vector;

import io.cypherflow.embedding.ColumnVector;

/** Compares numbers with numbers and text with text, and tests truths and elements for equality. */
final class VectorComparison implements VectorOperation {
  private static final int LESS = 0;
  private static final int EQUAL = 1;
  private static final int GREATER = 2;

  /** They differ, and no order is known or asked for. */
  private static final int UNORDERED = 3;

  /** A bit for each outcome that makes it true. */
  private final int truths;

  private final boolean orders;

  VectorComparison(String sign) {
    orders = !sign.equals("=") && !sign.equals("<>");
    truths =
        (sign.contains("<") ? 1 << LESS : 0)
            | (sign.contains("=") ? 1 << EQUAL : 0)
            | (sign.contains(">") ? 1 << GREATER : 0)
            | (sign.equals("<>") ? 1 << UNORDERED : 0);
  }

  @Override
  public boolean apply(ColumnVector[] operands, int size, ColumnVector out) {
    ColumnVector left = operands[0];
    ColumnVector right = operands[1];
    if (left.isAll(ColumnVector.INTEGER) && right.isAll(ColumnVector.INTEGER)) {
      long[] a = left.words();
      long[] b = right.words();
      long[] results = out.fill(ColumnVector.BOOLEAN, size);
      for (int row = 0; row < size; row++) {
        int outcome = (a[row] >= b[row] ? 1 : 0) + (a[row] > b[row] ? 1 : 0);
        results[row] = (long) truths >>> outcome & 1;
      }
      return true;
    }
    for (int row = 0; row < size; row++) {
      if (left.tag(row) == ColumnVector.NULL || right.tag(row) == ColumnVector.NULL) {
        out.addNull();
        continue;
      }
      int outcome = compare(left, right, row);
      if (outcome < 0) {
        return false;
      }
      out.add(ColumnVector.BOOLEAN, truths >>> outcome & 1);
    }
    return true;
  }

  /** Negative if it cannot tell. */
  private int compare(ColumnVector left, ColumnVector right, int row) {
    byte tag = left.tag(row);
    if (tag == right.tag(row)) {
      if (tag == ColumnVector.INTEGER || tag == ColumnVector.BOOLEAN) {
        return EQUAL + Integer.signum(Long.compare(left.word(row), right.word(row)));
      } else if (!orders
          && tag >= ColumnVector.STRING
          && tag != ColumnVector.ENCODED
          && tag != ColumnVector.BYTES) {
        return left.isIdentical(row, right, row) ? EQUAL : UNORDERED;
      } else if (tag == ColumnVector.STRING) {
        return EQUAL + Integer.signum(left.compareBytes(row, right, row));
      }
    }
    if (!isExactAsFloat(left, row) || !isExactAsFloat(right, row)) {
      return -1;
    }
    double a = left.number(row);
    double b = right.number(row);
    return a < b ? LESS : a > b ? GREATER : a == b ? EQUAL : UNORDERED;
  }

  private static boolean isExactAsFloat(ColumnVector values, int row) {
    return values.tag(row) == ColumnVector.FLOAT
        || (values.tag(row) == ColumnVector.INTEGER && Math.abs(values.word(row)) >>> 53 == 0);
  }
}
