package io.cypherflow.chunk;

import io.cypherflow.CypherException;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import org.apache.flink.core.fs.Path;

/** The error for a file of a store that is not as it was written. */
public final class Damage {
  private Damage() {}

  public static CypherException in(Path file, String sign) {
    return Errors.data(
        "The store's file "
            + Storage.name(file)
            + " is damaged: "
            + sign
            + ". Restore it from a copy, or convert the graph again.");
  }
}
