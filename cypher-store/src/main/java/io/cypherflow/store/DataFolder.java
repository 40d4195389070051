package io.cypherflow.store;

import io.cypherflow.chunk.Destination;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;

/**
 * The folder in which one writer puts the new files of one version. Small files in it say how far
 * that writer has come:
 *
 * <pre>
 * started         its job runs, or has died
 * manifest.json   all chunks are written, and this manifest may be committed at any moment
 * committed       its manifest has been committed, so a store without that manifest is damaged
 * </pre>
 *
 * @param name the version's number, a hyphen and something random
 */
record DataFolder(Path store, String name) implements Serializable {
  static final String COMMITTED = "committed";

  private static final Pattern NAME =
      Pattern.compile("[1-9]\\d{0,17}-(\\p{XDigit}{16}|[\\p{XDigit}-]{36})");

  /** The first release of the store named its folders by a UUID, and wrote no {@code committed}. */
  private static final Pattern NAMED_BY_UUID = Pattern.compile("\\d+-.{36}");

  static DataFolder newFor(StoreVersion version) {
    return new DataFolder(version.store(), version.number() + "-" + Destination.randomName());
  }

  /** Those of the versions whose numbers pass a test. */
  static List<DataFolder> allOf(Path store, LongPredicate versions) {
    return Storage.names(Storage.child(store, Publication.STORE_DATA)).stream()
        .filter(name -> versions.test(numberBefore('-', name)) && NAME.matcher(name).matches())
        .map(name -> new DataFolder(store, name))
        .toList();
  }

  long number() {
    return numberBefore('-', name);
  }

  /**
   * Zero if the name starts with none. A store may have many thousand, so no pattern is matched.
   */
  static long numberBefore(char end, String name) {
    try {
      return Long.parseLong(name, 0, Math.max(0, name.indexOf(end)), 10);
    } catch (NumberFormatException none) {
      return 0;
    }
  }

  /** As a manifest names it. */
  String relative() {
    return Publication.STORE_DATA + "/" + name;
  }

  Path path() {
    return Storage.child(store, relative());
  }

  Path started() {
    return Storage.child(path(), "started");
  }

  Path proposedManifest() {
    return Storage.child(path(), "manifest.json");
  }

  Path committed() {
    return Storage.child(path(), COMMITTED);
  }

  boolean isMarkedCommitted() {
    return NAMED_BY_UUID.matcher(name).matches()
        ? !Storage.exists(started())
        : Storage.exists(committed());
  }

  /** Deletes all its files but these, which are named as a manifest names them. */
  void retain(Set<String> files) {
    for (String file : Storage.names(path())) {
      if (!files.contains(relative() + "/" + file)) {
        Storage.delete(Storage.child(path(), file));
      }
    }
  }
}
