package io.cypherflow.store;

import io.cypherflow.files.Commit;
import io.cypherflow.files.Storage;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.Path;

/** Removes a store's earlier versions, with the files that no later one has. */
public final class OldVersions {
  private OldVersions() {}

  /** Keeps so many of the latest, at least one, and gives how many it has dropped. */
  public static int drop(Path store, int keep) {
    long latest = StoreVersion.latest(store).number();
    List<StoreVersion> all =
        StoreVersion.all(store).stream().filter(version -> version.number() <= latest).toList();
    int dropped = Math.max(0, all.size() - Math.max(1, keep));
    Set<String> used =
        all.stream()
            .skip(dropped)
            .flatMap(version -> version.manifest().files().stream())
            .collect(Collectors.toSet());
    // The manifests go first. What a killed run leaves is then no version, and the next run removes
    // it.
    for (StoreVersion version : all.subList(0, dropped)) {
      Commit.withdrawProposals(version.manifestFile());
      Storage.delete(version.manifestFile());
    }
    // A draft of a later version has a higher number, and takes other files from the latest alone.
    for (DataFolder folder : DataFolder.allOf(store)) {
      if (folder.number() < latest) {
        folder.retain(used);
        Storage.deleteIfEmpty(folder.path());
      }
    }
    return dropped;
  }
}
