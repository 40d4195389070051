package io.cypherflow.eval;

import org.jspecify.annotations.Nullable;

/** A value that an operator or a loop sets before it evaluates. */
public final class Cell implements Evaluator {
  private @Nullable Object value;

  public void set(@Nullable Object current) {
    value = current;
  }

  @Override
  public @Nullable Object evaluate() {
    return value;
  }
}
