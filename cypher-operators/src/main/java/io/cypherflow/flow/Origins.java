package io.cypherflow.flow;

import io.cypherflow.CypherException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets the operators of one statement say so when they fail, in a dataflow that has several. */
public final class Origins {
  private static final ThreadLocal<@Nullable String> CURRENT = new ThreadLocal<>();

  private Origins() {}

  /** All operators that are built meanwhile belong to the statement. */
  public static <T> T building(String statement, Supplier<T> builder) {
    String outer = CURRENT.get();
    CURRENT.set(statement);
    try {
      return builder.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  static @Nullable String current() {
    return CURRENT.get();
  }

  public static CypherException add(String statement, CypherException failure) {
    return new CypherException(
        failure.kind(),
        failure.getMessage() + "\n" + statement,
        failure.position().orElse(null),
        failure.getCause());
  }
}
