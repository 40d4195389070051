package io.cypherflow.store;

import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import java.io.Serializable;

/**
 * One version that a graph was opened at, or saved as.
 *
 * @param folder tells it from a version with the same number in a store that has replaced this one
 */
public record Snapshot(StoreVersion version, String folder) implements Serializable {
  /** The folder of a version that was not read, and whose manifest may be damaged. */
  static final String ANY_FOLDER = "";

  /** Whether the store has this very version. */
  public boolean exists() {
    return version.exists()
        && (folder.equals(ANY_FOLDER) || version.manifest().folder().equals(folder));
  }

  /** Whether it exists, or a version of its number has been dropped. */
  public boolean mayHaveExisted() {
    return version.exists()
        ? exists()
        : StoreVersion.lastListed(version.store()).number() > version.number();
  }

  Manifest manifest() {
    Manifest manifest = version.manifest();
    if (!manifest.folder().equals(folder)) {
      throw Errors.data(
          "The store "
              + Storage.name(version.store())
              + " has been replaced since it was opened. Open it again.");
    }
    return manifest;
  }
}
