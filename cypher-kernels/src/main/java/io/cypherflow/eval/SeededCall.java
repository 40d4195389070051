package io.cypherflow.eval;

import io.cypherflow.functions.ScalarFunction;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A random value that follows from its row's serial. A loop gets a new one for each item. */
final class SeededCall implements Evaluator {
  private final ScalarFunction function;
  private final Evaluator seed;
  private final Evaluator serial;
  private @Nullable Object lastSerial;
  private long calls;

  SeededCall(ScalarFunction function, Evaluator seed, Evaluator serial) {
    this.function = function;
    this.seed = seed;
    this.serial = serial;
  }

  @Override
  public @Nullable Object evaluate() {
    Object row = serial.evaluate();
    calls = Objects.deepEquals(row, lastSerial) ? calls + 1 : 0;
    lastSerial = row;
    return function.call(seed.evaluate(), row, calls);
  }
}
