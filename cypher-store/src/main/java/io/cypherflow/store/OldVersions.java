package io.cypherflow.store;

import io.cypherflow.files.Commit;
import io.cypherflow.files.Storage;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;

/** Removes a store's earlier versions, with the files that no later one has. */
public final class OldVersions {
  private OldVersions() {}

  /**
   * What a run has done.
   *
   * @param open the versions that have stayed only because a session reads them
   */
  public record Outcome(int dropped, List<Long> open) {}

  /** Keeps so many of the latest, and at least one. */
  public static Outcome drop(Path store, int keep) {
    long latest = StoreVersion.latest(store).number();
    List<StoreVersion> all =
        StoreVersion.all(store).stream().filter(version -> version.number() <= latest).toList();
    List<StoreVersion> old = all.subList(0, Math.max(0, all.size() - Math.max(1, keep)));
    List<StoreVersion> open = old.stream().filter(VersionLock::isHeld).toList();
    List<StoreVersion> dropped = old.stream().filter(version -> !open.contains(version)).toList();
    Set<String> used =
        Stream.concat(open.stream(), all.stream().skip(old.size()))
            .flatMap(version -> version.manifest().files().stream())
            .collect(Collectors.toSet());
    // The manifests go first. What a killed run leaves is then no version, and the next run removes
    // it.
    for (StoreVersion version : dropped) {
      Commit.withdrawProposals(version.manifestFile());
      Storage.delete(version.manifestFile());
    }
    // A draft of a later version has a higher number, and takes other files from the latest alone.
    for (DataFolder folder : DataFolder.allOf(store, number -> number < latest)) {
      folder.retain(used);
      Storage.deleteIfEmpty(folder.path());
    }
    return new Outcome(dropped.size(), open.stream().map(StoreVersion::number).toList());
  }
}
