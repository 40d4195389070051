package io.cypherflow.formats;

import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.input.FilesWithIds;
import io.cypherflow.migration.GradoopStatistics;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.StatisticsFile;
import io.cypherflow.store.StoreVersion;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Finds, reads and writes statistics files. */
public final class StatisticsFiles {
  private StatisticsFiles() {}

  /** Inside a graph's folder, or next to its file. */
  public static Path storedAt(Path graph) {
    return Storage.isFolder(graph)
        ? new Path(graph, "cypherflow-statistics.json")
        : Storage.child(graph.getParent(), graph.getName() + ".statistics.json");
  }

  /** Null also for a store, which has its own. */
  public static @Nullable GraphStatistics readStored(Path graph) {
    Path file = storedAt(graph);
    return Storage.exists(file) && !StoreVersion.isStore(graph) ? read(file) : null;
  }

  /** Reads a file of ours, or a folder of Gradoop's. */
  public static GraphStatistics read(Path file) {
    if (Storage.isFolder(file)) {
      return GradoopStatistics.read(file);
    }
    return Storage.reading(
        file,
        () -> {
          try (InputStream in = Storage.open(file)) {
            return StatisticsFile.read(in, Storage.name(file));
          }
        });
  }

  /** The fingerprint of the files in which {@code stats} has found no repeated id, if it has. */
  public static @Nullable String checkedFiles(Path graph) {
    Path file = storedAt(graph);
    try (InputStream in = Storage.open(file)) {
      return StatisticsFile.checkedFiles(in);
    } catch (IOException | IllegalArgumentException missingOrDamaged) {
      return null;
    }
  }

  /** Takes the graph that they were counted on, if that count has refused repeated ids. */
  public static void write(
      GraphStatistics statistics, @Nullable GraphSource checked, PendingOutput output) {
    try (OutputStream out = Storage.create(output.draft())) {
      StatisticsFile.of(
              statistics, checked instanceof FilesWithIds files ? files.fingerprint() : null)
          .write(out);
    } catch (IOException e) {
      throw output.failure(e);
    }
    output.commit();
  }
}
