package io.cypherflow.eval;

import io.cypherflow.embedding.ByteKey;
import io.cypherflow.functions.Operators;
import io.cypherflow.values.IntegerRange;
import io.cypherflow.values.OrderKey;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code value IN list}. A long list that comes again is put in a hash set. */
final class InList implements Evaluator {
  private static final int WORTH_A_SET = 8;

  private final Evaluator value;
  private final Evaluator list;
  private @Nullable Object lastList;
  private @Nullable Set<ByteKey> keys;
  private boolean hasNull;

  InList(Evaluator value, Evaluator list) {
    this.value = value;
    this.list = list;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Comparing contents would cost as much as the search.
  public @Nullable Object evaluate() {
    Object wanted = value.evaluate();
    Object current = list.evaluate();
    if (current != lastList) {
      lastList = current;
      keys = null;
    } else if (current instanceof List<?> items
        && items.size() > WORTH_A_SET
        && !(items instanceof IntegerRange)
        && isPlain(wanted)) {
      if (keys == null) {
        keys =
            items.stream().map(item -> new ByteKey(OrderKey.of(item))).collect(Collectors.toSet());
        hasNull = items.stream().anyMatch(Objects::isNull);
      }
      return keys.contains(new ByteKey(OrderKey.of(wanted)))
          ? Boolean.TRUE
          : hasNull ? null : Boolean.FALSE;
    }
    return Operators.IN.call(wanted, current);
  }

  /** Whether being equal and being equivalent are the same for it. */
  private static boolean isPlain(@Nullable Object value) {
    return value != null
        && !(value instanceof List || value instanceof Map || value.equals(Double.NaN));
  }
}
