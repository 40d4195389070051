package io.cypherflow.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Times the writing of the same rows as one Parquet file: from a store, and by DuckDB from its own
 * Parquet.
 */
final class Exporting {
  private static final Duration LIMIT = Duration.ofMinutes(10);
  private static final String CYPHER =
      "MATCH (m:Comment) RETURN m.id AS id, m.creationDate AS at, m.content AS content";
  private static final String SQL =
      "SELECT p_id AS id, p_creationDate AS \"at\", p_content AS content FROM Comment";

  private Exporting() {}

  static String table(Graphs graphs, int processes) throws IOException, InterruptedException {
    Path store = graphs.get("social", 10, Graphs.Form.STORE);
    Path parquet = graphs.get("social", 10, Graphs.Form.PARQUET);
    Path ours = graphs.folder().resolve("ours.parquet").toAbsolutePath();
    Path theirs = ours.resolveSibling("theirs.parquet");
    List<Run> ourRuns = new ArrayList<>();
    List<Run> theirRuns = new ArrayList<>();
    while (ourRuns.size() < processes) {
      Files.deleteIfExists(ours);
      Files.deleteIfExists(theirs);
      ourRuns.add(
          Run.of(
              Contender.commandLine(
                  "query",
                  "--graph",
                  store.toString(),
                  "--format",
                  "parquet",
                  "--timing",
                  "--output",
                  ours.toString(),
                  CYPHER),
              LIMIT));
      theirRuns.add(Run.of(Contender.peer("", "DuckDbPeer", parquet, SQL, 1, theirs), LIMIT));
    }
    String digest = "SELECT bit_xor(hash(t)) >> 1 FROM '%s' t";
    if (ask(parquet, digest.formatted(ours)) != ask(parquet, digest.formatted(theirs))) {
      throw new IOException("The two files differ");
    }
    double time = Timing.of(ourRuns).cold().seconds();
    double other = Timing.of(theirRuns).cold().seconds();
    return Report.format(
        "| Rows | Cypherflow | Size | DuckDB | Size | Ratio |\n|--:|--:|--:|--:|--:|--:|\n| %,d | %.2f s | %d MB | %.2f s | %d MB | %.2f× |\n\n",
        ask(parquet, "SELECT count(*) FROM '" + ours + "'"),
        time,
        Files.size(ours) >> 20,
        other,
        Files.size(theirs) >> 20,
        other / time);
  }

  private static long ask(Path parquet, String sql) throws IOException, InterruptedException {
    return Run.of(Contender.peer("", "DuckDbPeer", parquet, sql, 1, ""), LIMIT)
        .answers()
        .get(0)
        .number();
  }
}
