package io.cypherflow;

import io.cypherflow.engine.OpenPackages;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StoreCompaction;
import io.cypherflow.store.OldVersions;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import io.cypherflow.values.Errors;
import java.time.Instant;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * The versions of a store, as {@code cypherflow versions} and {@code cypherflow compact} handle
 * them.
 *
 * <pre>{@code
 * GraphStore store = GraphStore.at("data/social", config);
 * store.compact();
 * store.prune(2);
 * }</pre>
 */
public final class GraphStore {
  private final Path path;
  private final GradoopFlinkConfig config;

  /**
   * One saved state of the graph.
   *
   * @param number what {@link GraphDataSource#withVersion} takes
   * @param written when it was saved
   * @param vertices how many it has
   * @param edges how many it has
   * @param bytes the size of its files, most of which it may share with other versions
   * @param deltas how many sets of changes are read beside its base
   */
  public record Version(
      long number, Instant written, long vertices, long edges, long bytes, int deltas) {}

  private GraphStore(Path path, GradoopFlinkConfig config) {
    this.path = path;
    this.config = config;
  }

  /**
   * The store at a path.
   *
   * @param path a local path, or a URI of any file system that Flink knows
   * @param config Gradoop's configuration, whose environment runs a compaction
   * @throws CypherException if the path has no store
   */
  public static GraphStore at(String path, GradoopFlinkConfig config) {
    OpenPackages.require();
    return new GraphStore(StoreCompaction.requireStore(Storage.path(path)), config);
  }

  /**
   * All versions, the oldest first.
   *
   * @throws CypherException if one is damaged
   */
  public List<Version> versions() {
    return StoreVersion.all(path).stream().map(GraphStore::describe).toList();
  }

  private static Version describe(StoreVersion version) {
    StoreGraph graph = StoreGraph.of(version);
    return new Version(
        version.number(),
        version.time(),
        graph.statistics().vertexCount(),
        graph.statistics().edgeCount(),
        graph.bytes(),
        graph.deltas());
  }

  /**
   * Deletes the earlier versions, and the files that only they have. One that a command has open
   * stays. A program's graph that was read from a deleted version fails when it next needs a file.
   *
   * @param keep how many of the latest versions stay
   * @return how many versions were deleted
   * @throws CypherException if {@code keep} is below 1
   */
  public int prune(int keep) {
    if (keep < 1) {
      throw Errors.argument("At least one version must be kept");
    }
    return OldVersions.drop(path, keep).dropped();
  }

  /**
   * Merges all deltas into a new version, if there are any. That runs a job, together with any
   * sinks that the environment has.
   *
   * @return the number of the latest version
   * @throws CypherException if another writer saves a version meanwhile
   */
  public long compact() {
    return StoreCompaction.run(path, config.getExecutionEnvironment());
  }
}
