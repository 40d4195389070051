package io.cypherflow.store;

import io.cypherflow.files.Storage;
import io.cypherflow.stored.Chunk;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/** Removes a store's earlier versions, with the files that no later one has. */
public final class OldVersions {
  private static final Pattern FOLDER = Pattern.compile("(\\d{1,18})-.*");

  private OldVersions() {}

  /** Keeps so many of the latest, at least one, and gives how many it has dropped. */
  public static int drop(Path store, int keep) {
    List<StoreVersion> all = StoreVersion.all(store);
    int dropped = Math.max(0, all.size() - Math.max(1, keep));
    Set<String> used =
        all.stream()
            .skip(dropped)
            .flatMap(version -> version.manifest().chunks())
            .map(Chunk::file)
            .collect(Collectors.toSet());
    // The manifests go first. What a killed run leaves is then no version, and the next run removes
    // it.
    all.subList(0, dropped).forEach(version -> Storage.delete(version.manifestFile()));
    for (FileStatus folder :
        all.isEmpty()
            ? List.<FileStatus>of()
            : Storage.entries(Storage.child(store, StoreVersion.DATA))) {
      Matcher name = FOLDER.matcher(folder.getPath().getName());
      if (folder.isDir()
          && name.matches()
          && Long.parseLong(name.group(1)) < all.get(dropped).number()) {
        for (FileStatus file : Storage.entries(folder.getPath())) {
          if (!used.contains(
              StoreVersion.DATA + "/" + name.group() + "/" + file.getPath().getName())) {
            Storage.delete(file.getPath());
          }
        }
        Storage.deleteIfEmpty(folder.getPath());
      }
    }
    return dropped;
  }
}
