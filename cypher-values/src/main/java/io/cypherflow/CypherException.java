package io.cypherflow;

import java.util.Optional;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** A failure of a query or of its data. */
@NullMarked
public final class CypherException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ErrorKind kind;
  private final @Nullable Position position;

  public CypherException(ErrorKind kind, String message) {
    this(kind, message, null, null);
  }

  public CypherException(
      ErrorKind kind, String message, @Nullable Position position, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
    this.position = position;
  }

  public ErrorKind kind() {
    return kind;
  }

  /** Where in the query the fault is, if it has one place. */
  public Optional<Position> position() {
    return Optional.ofNullable(position);
  }

  /** Finds the Cypher failure behind an exception that {@code env.execute()} threw. */
  public static Optional<CypherException> causeOf(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof CypherException found) {
        return Optional.of(found);
      }
    }
    return Optional.empty();
  }
}
