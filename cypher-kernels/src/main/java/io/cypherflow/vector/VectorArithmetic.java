package io.cypherflow.vector;

import io.cypherflow.embedding.ColumnVector;

/** The operators {@code + - * / %} on numbers. */
record VectorArithmetic(char sign) implements VectorOperation {
  @Override
  public boolean apply(ColumnVector[] operands, int size, ColumnVector out) {
    ColumnVector left = operands[0];
    ColumnVector right = operands[1];
    try {
      if (left.isAll(ColumnVector.INTEGER) && right.isAll(ColumnVector.INTEGER)) {
        long[] a = left.words();
        long[] b = right.words();
        long[] results = out.fill(ColumnVector.INTEGER, size);
        for (int row = 0; row < size; row++) {
          results[row] = exact(a[row], b[row]);
        }
        return true;
      }
      for (int row = 0; row < size; row++) {
        byte first = left.tag(row);
        byte second = right.tag(row);
        if (first == ColumnVector.NULL || second == ColumnVector.NULL) {
          out.addNull();
        } else if (first > ColumnVector.FLOAT || second > ColumnVector.FLOAT) {
          return false;
        } else if (first == ColumnVector.INTEGER && second == ColumnVector.INTEGER) {
          out.add(ColumnVector.INTEGER, exact(left.word(row), right.word(row)));
        } else {
          out.addFloat(rounded(left.number(row), right.number(row)));
        }
      }
      return true;
    } catch (ArithmeticException e) {
      return false;
    }
  }

  private long exact(long a, long b) {
    return switch (sign) {
      case '+' -> Math.addExact(a, b);
      case '-' -> Math.subtractExact(a, b);
      case '*' -> Math.multiplyExact(a, b);
      case '/' -> b == -1 ? Math.negateExact(a) : a / b;
      default -> a % b;
    };
  }

  private double rounded(double a, double b) {
    return switch (sign) {
      case '+' -> a + b;
      case '-' -> a - b;
      case '*' -> a * b;
      case '/' -> a / b;
      default -> a % b;
    };
  }
}
