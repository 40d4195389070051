package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet whose meaning is not in its schema alone. */
class LakeAndPandasTest {
  private static final Path FILES = Path.of("src/test/resources/parquet").toAbsolutePath();

  @TempDir Path folder;

  private static List<String> load(Path file, String rest) {
    return Outcome.rows(
        "empty",
        "LOAD PARQUET FROM 'file:///" + file.getFileName() + "' AS row " + rest,
        "--import",
        file.getParent());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"_delta_log/00.json", ".hoodie/hoodie.properties", "metadata/v1.metadata.json"})
  void aTableWithALogIsRefusedByEveryRoute(String log) throws IOException {
    Path table = folder.resolve("edges");
    Files.createDirectories(table.resolve(log).getParent());
    Files.writeString(table.resolve(log), "{}");
    Path part = Files.createDirectories(table.resolve("data/k=1")).resolve("a.parquet");
    Outcome.ok("query", "--format", "parquet", "--output", part, "RETURN 1 AS source, 2 AS target");
    Path mapping =
        Files.writeString(
            Files.createDirectory(folder.resolve("sql")).resolve("g.sql"),
            "CREATE PROPERTY GRAPH g VERTEX TABLES ('../edges/data/**/*.parquet' AS T KEY (source))");
    for (Path graph : List.of(folder, table, part, mapping)) {
      assertThat(Outcome.failure("query", "--graph", graph, "MATCH (n) RETURN n"))
          .contains("deleted rows");
    }
    for (String url : List.of("edges", "edges/data/k=1/a.parquet")) {
      assertThat(
              Outcome.failure(
                  "query",
                  "--import",
                  folder,
                  "LOAD PARQUET FROM 'file:///" + url + "' AS row RETURN row"))
          .contains("deleted rows");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pandas-pyarrow.parquet", "pandas-fastparquet.parquet"})
  void pandasHasARangeIndexAndDurations(String file) {
    assertThat(load(FILES.resolve(file), "RETURN row.no, row.wait.seconds ORDER BY row.no"))
        .containsExactly("10, 45", "15, null", "20, 180000");
  }

  @Test
  void arrowHasDurationsInsideListsAndStructs() {
    assertThat(
            load(
                FILES.resolve("nested-durations.parquet"),
                "RETURN row.laps[0].milliseconds, row.best.time.seconds, row.best.lap"))
        .containsExactly("1500, 2, 7");
  }

  @Test
  void anUnknownLogicalTypeFailsOnlyItsOwnColumn() throws IOException {
    Path file = folder.resolve("t.parquet");
    Outcome.ok("query", "--format", "parquet", "--output", file, "RETURN 'x' AS odd, 5 AS plain");
    // In the footer's Thrift, field 1 of the union says STRING, and field 9 is not in use.
    String bytes = Files.readString(file, ISO_8859_1);
    assertThat(bytes).containsOnlyOnce("\u004c\u001c\0\0");
    Files.writeString(file, bytes.replace("\u004c\u001c\0\0", "\u004c\u009c\0\0"), ISO_8859_1);
    assertThat(load(file, "RETURN row.plain")).containsExactly("5");
    assertThat(
            Outcome.failure(
                "query",
                "--import",
                folder,
                "LOAD PARQUET FROM 'file:///t.parquet' AS row RETURN row.odd"))
        .contains("`odd`", "logical type");
  }
}
