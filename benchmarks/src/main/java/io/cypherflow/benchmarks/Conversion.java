package io.cypherflow.benchmarks;

import io.cypherflow.files.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.fs.FileStatus;

/** Times the making of a store, and of DuckDB's Parquet, from the same CSV. */
final class Conversion {
  private static final Duration LIMIT = Duration.ofHours(1);
  private static final int SCALE = 10;

  private Conversion() {}

  static String table(Graphs graphs, int processes) throws IOException, InterruptedException {
    Path csv = graphs.get("social", SCALE, Graphs.Form.CSV);
    Path made = graphs.folder().resolve("converted").toAbsolutePath();
    StringBuilder table =
        new StringBuilder(
            Report.format(
                "| From %.2f GB of CSV | Time | Memory | Size |\n|---|--:|--:|--:|\n",
                gigabytes(csv)));
    for (String heap : List.of("4g", "1g", "")) {
      List<Run> runs = new ArrayList<>();
      double size = 0;
      while (runs.size() < processes) {
        ProcessBuilder maker =
            Graphs.maker(heap.isEmpty() ? Graphs.Form.PARQUET : Graphs.Form.STORE, csv, made);
        maker.environment().put("JAVA_OPTS", "-Xmx" + heap);
        try {
          runs.add(Run.of(maker, LIMIT));
          size = gigabytes(made);
        } finally {
          Storage.delete(Storage.path(made.toString()));
        }
      }
      Run.Cost cost = Timing.of(runs).cold();
      table.append(
          Report.format(
              "| %s | %.0f s | %.1f GB | %.2f GB |\n",
              heap.isEmpty() ? "DuckDB's Parquet" : "a store, with -Xmx" + heap,
              cost.seconds(),
              cost.gigabytes(),
              size));
    }
    return table + "\n";
  }

  private static double gigabytes(Path folder) {
    return Storage.files(Storage.path(folder.toString())).stream()
            .mapToLong(FileStatus::getLen)
            .sum()
        / 1e9;
  }
}
