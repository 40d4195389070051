package io.cypherflow.flow;

import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.function.Supplier;
import java.util.zip.ZipException;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.jspecify.annotations.Nullable;

/** Keeps a cluster from running a job again that the query, its data or its memory has failed. */
public final class Restarts {
  private Restarts() {}

  public static void guard(Runnable work) {
    guarded(
        () -> {
          work.run();
          return work;
        });
  }

  static <T> T guarded(Supplier<T> work) {
    return guarded(null, work);
  }

  /** Takes the statement that the work belongs to, if a failure should name it. */
  static <T> T guarded(@Nullable String origin, Supplier<T> work) {
    try {
      return work.get();
    } catch (CypherException e) {
      // A failure that is marked already comes from a later operator in the same task.
      throw forbid(
          origin == null || e.getCause() instanceof SuppressRestartsException
              ? e
              : Origins.add(origin, e));
    } catch (OutOfMemoryError | StackOverflowError e) {
      throw forbid(e);
    } catch (InternalError e) {
      // Flink would halt the JVM, and this is how Java reports a fault in a mapped file.
      throw forbid(
          Errors.data(
              "A file was cut short while it was read, or its disk has failed or is full. If it is a store's, running the query again names it. ("
                  + e.getMessage()
                  + ")"));
    }
  }

  /** The same failure, with the cause that tells Flink so. */
  public static RuntimeException forbid(Throwable thrown) {
    if (!(thrown instanceof CypherException failure)) {
      return new SuppressRestartsException(thrown);
    } else if (mayPass(failure.getCause())
        || failure.getCause() instanceof SuppressRestartsException) {
      return failure;
    }
    return new CypherException(
        failure.kind(),
        String.valueOf(failure.getMessage()),
        failure.position().orElse(null),
        new SuppressRestartsException(failure));
  }

  /** Trouble with a file system may pass, but not a broken archive or encoding. */
  private static boolean mayPass(@Nullable Throwable cause) {
    return cause instanceof IOException
        && !(cause instanceof ZipException
            || cause instanceof EOFException
            || cause instanceof CharacterCodingException);
  }
}
