package io.cypherflow.values;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Cypher's {@code =} and {@code <} in three-valued logic, where null stands for unknown. */
public final class Comparisons {
  /** How two values relate. */
  public enum Order {
    LESS,
    EQUAL,
    GREATER,
    /** One is NaN, so every comparison is false. */
    UNORDERED,
    /** One is null or their types differ, so every comparison is null. */
    UNKNOWN
  }

  private Comparisons() {}

  public static @Nullable Boolean equal(@Nullable Object left, @Nullable Object right) {
    if (left == null || right == null) {
      return null;
    } else if (left instanceof String) {
      return left.equals(right);
    } else if (left instanceof Number a && right instanceof Number b) {
      return compareNumbers(a, b) == Order.EQUAL;
    } else if (left instanceof List<?> a && right instanceof List<?> b) {
      return a.size() == b.size() ? allEqual(a, b) : Boolean.FALSE;
    } else if (left instanceof Map<?, ?> a && right instanceof Map<?, ?> b) {
      return a.keySet().equals(b.keySet())
          ? allEqual(a.values(), a.keySet().stream().map(b::get).toList())
          : Boolean.FALSE;
    }
    return left.equals(right);
  }

  private static @Nullable Boolean allEqual(Collection<?> left, Collection<?> right) {
    Boolean result = true;
    Iterator<?> others = right.iterator();
    for (Object item : left) {
      Cancellation.check();
      Boolean equal = equal(item, others.next());
      if (equal == null) {
        result = null;
      } else if (!equal) {
        return false;
      }
    }
    return result;
  }

  /** {@code value IN list}. */
  public static @Nullable Boolean contains(List<?> list, @Nullable Object value) {
    if (list instanceof IntegerRange range) {
      return value == null ? null : range.has(value);
    }
    Boolean result = false;
    for (Object item : list) {
      Boolean equal = equal(value, item);
      if (equal == null) {
        result = null;
      } else if (equal) {
        return true;
      }
    }
    return result;
  }

  public static Order compare(@Nullable Object left, @Nullable Object right) {
    if (left instanceof Number a && right instanceof Number b) {
      return compareNumbers(a, b);
    }
    Kind kind = Kind.of(left);
    if (kind != Kind.of(right)) {
      return Order.UNKNOWN;
    }
    return switch (kind) {
      case NULL -> Order.UNKNOWN;
      case LIST -> compareInOrder(Values.list(left), Values.list(right));
      case MAP -> compareMaps(Values.map(left), Values.map(right));
      case DURATION, POINT -> Objects.equals(left, right) ? Order.EQUAL : Order.UNKNOWN;
      default -> order(OrderKey.compare(left, right));
    };
  }

  private static Order compareMaps(Map<String, ?> left, Map<String, ?> right) {
    if (!left.keySet().equals(right.keySet())) {
      return order(OrderKey.compare(left, right));
    }
    return compareInOrder(
        new ArrayList<>(new TreeMap<>(left).values()),
        new ArrayList<>(new TreeMap<>(right).values()));
  }

  private static Order compareInOrder(List<?> left, List<?> right) {
    for (int i = 0; i < Math.min(left.size(), right.size()); i++) {
      Cancellation.check();
      Order order = compare(left.get(i), right.get(i));
      if (order != Order.EQUAL) {
        return order;
      }
    }
    return order(left.size() - right.size());
  }

  private static Order compareNumbers(Number left, Number right) {
    if (left instanceof Long a && right instanceof Long b) {
      return order(Long.compare(a, b));
    }
    double a = left.doubleValue();
    double b = right.doubleValue();
    if (Double.isNaN(a) || Double.isNaN(b)) {
      return Order.UNORDERED;
    } else if (a != b) {
      return a < b ? Order.LESS : Order.GREATER;
    }
    return order(roundingError(left) - roundingError(right));
  }

  /** What an integer above 2^53 loses as a double. It is at most 512 either way. */
  static int roundingError(Number number) {
    if (!(number instanceof Long exact)) {
      return 0;
    }
    double rounded = exact.doubleValue();
    return (int) (rounded == 0x1p63 ? exact - Long.MAX_VALUE - 1 : exact - (long) rounded);
  }

  private static Order order(int sign) {
    return sign == 0 ? Order.EQUAL : sign < 0 ? Order.LESS : Order.GREATER;
  }
}
