package io.cypherflow.vector;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.VectorCodec;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Values;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the operation for an expression, and has those that are neither arithmetic nor comparisons.
 */
final class VectorOperations {
  private VectorOperations() {}

  static @Nullable VectorOperation of(Expr expr) {
    if (expr instanceof Expr.Logic logic && logic.connective() != Syntax.Connective.XOR) {
      long decisive = logic.connective() == Syntax.Connective.OR ? 1 : 0;
      return (operands, size, out) -> decide(decisive, operands, size, out);
    } else if (expr instanceof Expr.Case) {
      return VectorOperations::choose;
    }
    return expr instanceof Expr.Call call ? of(call) : null;
  }

  private static @Nullable VectorOperation of(Expr.Call call) {
    ScalarFunction function = call.function();
    if (function.is(ScalarFunction.Trait.INFIX)) {
      return switch (function.name()) {
        case "+", "-", "*", "/", "%" -> new VectorArithmetic(function.name().charAt(0));
        case "=", "<>", "<", "<=", ">", ">=" -> new VectorComparison(function.name());
        case "STARTS WITH" -> TextSearch.STARTS_WITH;
        case "ENDS WITH" -> TextSearch.ENDS_WITH;
        case "CONTAINS" -> TextSearch.CONTAINS;
        default -> null;
      };
    } else if (function.equals(Operators.NOT)) {
      return VectorOperations::negate;
    } else if (function.equals(Operators.IS_NULL)) {
      return VectorOperations::isNull;
    } else if (function.equals(ListFunctions.SIZE)) {
      return VectorOperations::size;
    } else if (function.equals(ListFunctions.COALESCE)) {
      return VectorOperations::firstPresent;
    }
    return function.equals(Operators.ORDER_KEY)
            && call.children().get(0) instanceof Expr.Constant descending
        ? orderKey(Values.list(descending.value()))
        : null;
  }

  /** What the operation takes as vectors. */
  static List<Expr> argumentsOf(Expr expr) {
    return expr.children()
        .subList(Expressions.isCall(Operators.ORDER_KEY, expr) ? 1 : 0, expr.children().size());
  }

  private static boolean isTruth(ColumnVector values, int row) {
    return values.tag(row) == ColumnVector.BOOLEAN || values.tag(row) == ColumnVector.NULL;
  }

  /** {@code OR} is decided by a true operand, and {@code AND} by a false one. */
  private static boolean decide(
      long decisive, ColumnVector[] operands, int size, ColumnVector out) {
    if (Arrays.stream(operands).allMatch(it -> it.isAll(ColumnVector.BOOLEAN))) {
      long[] results = out.fill(ColumnVector.BOOLEAN, size);
      System.arraycopy(operands[0].words(), 0, results, 0, size);
      for (ColumnVector operand : operands) {
        long[] truths = operand.words();
        for (int row = 0; row < size; row++) {
          // The majority of the two truths and the decisive one.
          results[row] = (results[row] & truths[row]) | (decisive & (results[row] | truths[row]));
        }
      }
      return true;
    }
    for (int row = 0; row < size; row++) {
      boolean decided = false;
      boolean unknown = false;
      for (ColumnVector operand : operands) {
        if (!isTruth(operand, row)) {
          return false;
        }
        boolean isNull = operand.tag(row) == ColumnVector.NULL;
        unknown |= isNull;
        decided |= !isNull && operand.word(row) == decisive;
      }
      if (unknown && !decided) {
        out.addNull();
      } else {
        out.add(ColumnVector.BOOLEAN, decided ? decisive : 1 - decisive);
      }
    }
    return true;
  }

  private static boolean choose(ColumnVector[] parts, int size, ColumnVector out) {
    if (parts.length == 3
        && parts[0].isAll(ColumnVector.BOOLEAN)
        && parts[1].isAll(ColumnVector.INTEGER)
        && parts[2].isAll(ColumnVector.INTEGER)) {
      long[] truths = parts[0].words();
      long[] then = parts[1].words();
      long[] otherwise = parts[2].words();
      long[] results = out.fill(ColumnVector.INTEGER, size);
      for (int row = 0; row < size; row++) {
        results[row] = (then[row] & -truths[row]) | (otherwise[row] & truths[row] - 1);
      }
      return true;
    }
    for (int row = 0; row < size; row++) {
      int at = 0;
      for (; at + 1 < parts.length; at += 2) {
        if (!isTruth(parts[at], row)) {
          return false;
        } else if (parts[at].word(row) != 0) {
          break;
        }
      }
      out.addFrom(parts[Math.min(at + 1, parts.length - 1)], row);
    }
    return true;
  }

  private static boolean negate(ColumnVector[] operand, int size, ColumnVector out) {
    for (int row = 0; row < size; row++) {
      if (!isTruth(operand[0], row)) {
        return false;
      }
      byte tag = operand[0].tag(row);
      out.add(tag, tag == ColumnVector.NULL ? 0 : 1 - operand[0].word(row));
    }
    return true;
  }

  private static boolean isNull(ColumnVector[] operand, int size, ColumnVector out) {
    long[] truths = out.fill(ColumnVector.BOOLEAN, size);
    for (int row = 0; row < size; row++) {
      truths[row] = operand[0].tag(row) == ColumnVector.NULL ? 1 : 0;
    }
    return true;
  }

  private static boolean size(ColumnVector[] operand, int size, ColumnVector out) {
    ColumnVector values = operand[0];
    for (int row = 0; row < size; row++) {
      if (values.tag(row) == ColumnVector.NULL) {
        out.addNull();
      } else if (values.tag(row) == ColumnVector.STRING) {
        int characters = 0;
        for (int at = values.start(row), end = values.end(row); at < end; at++) {
          characters += (values.heap()[at] & 0xC0) == 0x80 ? 0 : 1;
        }
        out.add(ColumnVector.INTEGER, characters);
      } else if (VectorCodec.listSize(values, row) >= 0) {
        out.add(ColumnVector.INTEGER, VectorCodec.listSize(values, row));
      } else {
        return false;
      }
    }
    return true;
  }

  private static boolean firstPresent(ColumnVector[] arguments, int size, ColumnVector out) {
    for (int row = 0; row < size; row++) {
      int at = 0;
      while (at + 1 < arguments.length && arguments[at].tag(row) == ColumnVector.NULL) {
        at++;
      }
      out.addFrom(arguments[at], row);
    }
    return true;
  }

  private static VectorOperation orderKey(List<@Nullable Object> descending) {
    ByteSink key = new ByteSink();
    boolean[] inverts = new boolean[descending.size()];
    for (int i = 0; i < inverts.length; i++) {
      inverts[i] = Boolean.TRUE.equals(descending.get(i));
    }
    return (columns, size, out) -> {
      key.clear();
      long[] ranges = out.fill(ColumnVector.BYTES, size);
      for (int row = 0; row < size; row++) {
        int first = key.size();
        for (int i = 0; i < columns.length; i++) {
          ColumnVector column = columns[i];
          int start = key.size();
          switch (column.tag(row)) {
            case ColumnVector.INTEGER -> OrderKey.writeInteger(column.word(row), key);
            case ColumnVector.STRING ->
                OrderKey.writeText(column.heap(), column.start(row), column.length(row), key);
            default -> OrderKey.write(column.get(row), key);
          }
          if (inverts[i]) {
            OrderKey.invert(key, start);
          }
        }
        ranges[row] = ColumnVector.range(first, key.size() - first);
      }
      out.allocate(key.size());
      System.arraycopy(key.array(), 0, out.heap(), 0, key.size());
      return true;
    };
  }
}
