package io.cypherflow.store;

import io.cypherflow.chunk.OpenFiles;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/**
 * One version of a store, which may not exist yet. Its files never change.
 *
 * <pre>
 * cypherflow-versions/1.json     the manifest of version 1
 * data/1-(random)/*.arrow        the files that its writer has added
 * </pre>
 *
 * @param number from one on; zero stands for the store before its first version
 */
public record StoreVersion(Path store, long number) implements Serializable {
  public static final String MANIFESTS = "cypherflow-versions";
  static final String DATA = "data";

  private static final Pattern MANIFEST = Pattern.compile("[1-9]\\d{0,17}\\.json");
  private static final OpenFiles<Manifest> OPEN = new OpenFiles<>(8);

  public static boolean isStore(Path folder) {
    return Storage.exists(Storage.child(folder, MANIFESTS));
  }

  /** All versions, the oldest first. */
  public static List<StoreVersion> all(Path store) {
    List<StoreVersion> versions = new ArrayList<>();
    for (FileStatus file :
        isStore(store) ? Storage.entries(Storage.child(store, MANIFESTS)) : List.<FileStatus>of()) {
      String name = file.getPath().getName();
      if (MANIFEST.matcher(name).matches()) {
        versions.add(new StoreVersion(store, Long.parseLong(name.substring(0, name.indexOf('.')))));
      }
    }
    versions.sort(Comparator.comparingLong(StoreVersion::number));
    return versions;
  }

  public static StoreVersion latest(Path store) {
    List<StoreVersion> versions = all(store);
    return versions.isEmpty() ? new StoreVersion(store, 0) : versions.get(versions.size() - 1);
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
    return Storage.contains(store, other) && Storage.contains(other, store);
  }

  Path manifestFile() {
    return Storage.child(store, MANIFESTS + "/" + number + ".json");
  }

  Manifest manifest() {
    if (number == 0) {
      throw Errors.data(
          "The store "
              + Storage.name(store)
              + " has no version. It is still being written, or its writer did not finish: write it again.");
    }
    Path file = manifestFile();
    return OPEN.get(file, -1, () -> ManifestReader.read(file));
  }
}
