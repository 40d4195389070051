package io.cypherflow.eval;

import io.cypherflow.values.Errors;
import org.jspecify.annotations.Nullable;

/** A compiled expression. It reads the current rows of the {@link Inputs} it was compiled for. */
public interface Evaluator {
  @Nullable Object evaluate();

  /** Whether it is true, rather than false or null. */
  default boolean holds() {
    return Boolean.TRUE.equals(truth());
  }

  default @Nullable Boolean truth() {
    Object value = evaluate();
    if (value != null && !(value instanceof Boolean)) {
      throw Errors.expected("A condition", "a Boolean", value);
    }
    return (Boolean) value;
  }
}
