package io.cypherflow.update;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import org.jspecify.annotations.Nullable;

/**
 * Signals that rows cannot run together, because one would have seen what another writes. The
 * planner or a task throws it, and the rows then run {@link WriteStep.InOrder in order}.
 */
public final class RowOrder {
  /** A failure that has crossed the network keeps only its kind and its text. */
  static final String PREFIX = "The rows must run in order, since ";

  private RowOrder() {}

  public static CypherException matters(String cause) {
    return new CypherException(ErrorKind.UNSUPPORTED, PREFIX + cause);
  }

  /** The cause that was given to {@link #matters}, or null for any other failure. */
  public static @Nullable String causeOf(CypherException failure) {
    String message = String.valueOf(failure.getMessage());
    return failure.kind() == ErrorKind.UNSUPPORTED && message.startsWith(PREFIX)
        ? message.substring(PREFIX.length())
        : null;
  }
}
