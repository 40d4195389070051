package io.cypherflow.engine;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import java.util.concurrent.Callable;

/** Runs Flink jobs, and reports their failures as Cypher's. */
public final class Jobs {
  private Jobs() {}

  public static <T> T run(Callable<T> job) {
    try {
      return job.call();
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw CypherException.causeOf(e).orElseGet(() -> other(e));
    }
  }

  private static CypherException other(Exception failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return new CypherException(
        ErrorKind.EXECUTION_ERROR, "The Flink job failed: " + root, null, failure);
  }
}
