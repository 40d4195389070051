package io.cypherflow.store;

import io.cypherflow.chunk.OpenFiles;
import io.cypherflow.files.Publication;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import java.io.Serializable;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;

/**
 * One version of a store, which may not exist yet. Its files never change.
 *
 * <pre>
 * cypherflow-versions/1.json     the manifest of version 1
 * data/1-(random)/              the files that its writer has added
 * </pre>
 *
 * @param number from one on; zero stands for the store before its first version
 */
public record StoreVersion(Path store, long number) implements Serializable {
  private static final Pattern MANIFEST = Pattern.compile("[1-9]\\d{0,17}\\.json");
  private static final OpenFiles<Manifest> OPEN = new OpenFiles<>(8, Long.MAX_VALUE);

  /** On an object store the folder of manifests exists only once the first writer has finished. */
  public static boolean isStore(Path folder) {
    return Storage.isFolder(folder)
        && (Storage.exists(manifests(folder))
            || (!DataFolder.allOf(folder, number -> true).isEmpty()
                && Storage.names(folder).equals(List.of(Publication.STORE_DATA))));
  }

  static Path manifests(Path store) {
    return Storage.child(store, Publication.STORE_VERSIONS);
  }

  /** All versions that have a manifest, the oldest first. */
  public static List<StoreVersion> all(Path store) {
    return Storage.names(manifests(store)).stream()
        .filter(MANIFEST.asMatchPredicate())
        .map(name -> new StoreVersion(store, Long.parseLong(name.substring(0, name.indexOf('.')))))
        .sorted(Comparator.comparingLong(StoreVersion::number))
        .toList();
  }

  /** The last version that has a manifest. A later one may have lost its own. */
  static StoreVersion lastListed(Path store) {
    long last = 0;
    for (String name : Storage.names(manifests(store))) {
      long number = name.endsWith(".json") ? DataFolder.numberBefore('.', name) : 0;
      last = number > last && MANIFEST.matcher(name).matches() ? number : last;
    }
    return new StoreVersion(store, last);
  }

  /** The last version that was committed. It fails if that one's manifest is lost. */
  public static StoreVersion latest(Path store) {
    StoreVersion listed = lastListed(store);
    for (DataFolder folder : DataFolder.allOf(store, number -> number > listed.number)) {
      // The second listing tells a lost manifest from one that has just been committed.
      if (folder.isMarkedCommitted() && folder.number() > lastListed(store).number) {
        throw Errors.data(
            "The store's manifest "
                + Storage.name(new StoreVersion(store, folder.number()).manifestFile())
                + " is missing, though that version was saved. Restore it from a copy. "
                + (listed.number == 0 ? "" : "--as-of " + listed.number + " reads an earlier one. ")
                + "To give the version up, remove "
                + Storage.name(folder.path())
                + ".");
      }
    }
    return listed;
  }

  /** A version that must exist. */
  public static StoreVersion numbered(Path store, long number) {
    List<Long> numbers = all(store).stream().map(StoreVersion::number).toList();
    if (!numbers.contains(number)) {
      throw Errors.data(
          "The store "
              + Storage.name(store)
              + " has no version "
              + number
              + ". It has "
              + Errors.shorten(numbers.toString(), 200)
              + ".");
    }
    return new StoreVersion(store, number);
  }

  /** When it was published, as far as the file system tells. */
  public Instant time() {
    return Instant.ofEpochMilli(Storage.status(manifestFile()).getModificationTime());
  }

  /** Whether it is a version of the store at a path. */
  public boolean isOf(Path other) {
    return Storage.isSame(store, other);
  }

  /** False before it is committed, and after it has been dropped. */
  public boolean exists() {
    return Storage.exists(manifestFile());
  }

  StoreVersion next() {
    return new StoreVersion(store, number + 1);
  }

  Path manifestFile() {
    return Storage.child(manifests(store), number + ".json");
  }

  Manifest manifest() {
    if (number == 0) {
      throw Errors.data(
          "The store "
              + Storage.name(store)
              + " has no version. It is still being written, or its writer did not finish: write it again.");
    }
    Path file = manifestFile();
    return OPEN.get(file, -1, () -> ManifestFile.read(this));
  }
}
