package io.cypherflow.formats;

import static java.util.Objects.requireNonNull;

import io.cypherflow.files.Storage;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.store.Snapshot;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.values.Errors;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.core.fs.Path;

/** Merges all deltas of a store into its base, as a new version. */
public final class StoreCompaction {

  private StoreCompaction() {}

  /**
   * Runs the job, unless the latest version has no delta. Gives the number of the latest version.
   */
  public static long run(Path store, ExecutionEnvironment environment) {
    StoreGraph latest = StoreGraph.open(requireStore(store), 0);
    Snapshot read = requireNonNull(latest.version());
    if (latest.deltas() == 0) {
      return read.version().number();
    }
    try (GraphOutput output = new GraphOutput(store, GraphFormat.STORE, true, false, read)) {
      Jobs.await(
          environment,
          "Cypherflow compaction",
          () -> output.write(new SplitGraph(environment, latest), false));
      return requireNonNull(output.snapshot()).version().number();
    }
  }

  public static Path requireStore(Path path) {
    if (!StoreVersion.isStore(path)) {
      throw Errors.data(Storage.name(path) + " is no store, so it has no versions");
    }
    return path;
  }
}
