package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Loading data that is not in a graph's shape yet. */
class CleaningTest {
  @TempDir Path folder;

  private Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ratings.csv | user,film,stars~1,Up,5~1,Heat,3~2,Up,4~,Jaws,1~",
        "ratings.json | \uFEFF [{\"user\": 1, \"film\": \"Up\", \"stars\": 5},~ {\"user\": 1, \"film\": \"Heat\", \"stars\": 3},"
            + " {\"user\": 2, \"film\": \"Up\", \"stars\": 4}, {\"film\": \"Jaws\"}]"
      })
  void oneTableGivesBothEndsOfItsEdges(String name, String content) throws IOException {
    write(name, content.replace('~', '\n'));
    Path mapping =
        write(
            "graph.sql",
            """
        CREATE PROPERTY GRAPH g
        VERTEX TABLES ('%1$s' AS User DISTINCT KEY (user), '%1$s' AS Film DISTINCT KEY (film) PROPERTIES (film AS title))
        EDGE TABLES ('%1$s' AS RATED SOURCE KEY (user) REFERENCES User DESTINATION KEY (film) REFERENCES Film PROPERTIES (stars))
        """
                .formatted(name));
    Path store = folder.resolve("store");
    Outcome.ok("convert", "--graph", mapping, "--to", "store", "--output", store);
    for (Path graph : List.of(mapping, store)) {
      assertThat(
              Outcome.rows(
                  graph,
                  "MATCH (f:Film) OPTIONAL MATCH (u:User)-[r]->(f) RETURN f.title, count(u), sum(r.stars) ORDER BY f.title"))
          .containsExactly("'Heat', 1, 3", "'Jaws', 0, 0", "'Up', 2, 9");
      assertThat(Outcome.rows(graph, "MATCH (u:User) RETURN u ORDER BY u.user"))
          .containsExactly("(:User {user: 1})", "(:User {user: 2})");
    }
  }

  @Test
  void aDistinctKeyHasNoOtherProperties() throws IOException {
    write("t.csv", "a,b\n1,2\n");
    assertThat(
            Outcome.failure(
                "schema",
                "--graph",
                write(
                    "g.sql",
                    "CREATE PROPERTY GRAPH g VERTEX TABLES ('t.csv' DISTINCT KEY (a) PROPERTIES (b))")))
        .contains("only the key's can be properties");
  }

  @Test
  void jsonIsLoadedFromTheImportFolderAlone() throws IOException {
    write("a.json", "[{\"k\": 1},\n {\"k\": [2]}]");
    write("lines.json", "{\"k\": 1}\n{\"k\": ");
    String load = "CALL apoc.load.json('file:///%s') YIELD value RETURN value.k";
    assertThat(Outcome.rows("empty", load.formatted("a.json"), "--import", folder))
        .containsExactly("1", "[2]");
    assertThat(Outcome.failure("query", "--import", folder, load.formatted("lines.json")))
        .contains("lines.json, line 2");
    assertThat(Outcome.failure("query", "--import", folder, load.formatted("../a.json")))
        .contains("leaves the import folder");
  }

  @Test
  void aRegularExpressionObeysTheTimeout() {
    assertThat(
            Outcome.failure(
                "query",
                "--timeout",
                2,
                "RETURN apoc.text.replace('" + "a".repeat(60) + "', '(.*a){30}b', '')"))
        .contains("--timeout");
  }

  @Test
  void bytesComeFromParquetAndGoBackThroughAStore() throws IOException {
    DuckDb.write(
        folder.resolve("t.parquet"),
        "SELECT * FROM (VALUES ('\\x00\\xFF'::BLOB, 'Łódź'), ('\\x01'::BLOB, '')) t(hash, name)",
        "");
    Path mapping = write("g.sql", "CREATE PROPERTY GRAPH g VERTEX TABLES ('t.parquet' KEY (hash))");
    Path copy = folder.resolve("copy");
    Outcome.ok("convert", "--graph", mapping, "--to", "store", "--output", copy);
    Path rows = folder.resolve("rows.parquet");
    Outcome.ok(
        "query",
        "--graph",
        copy,
        "--format",
        "parquet",
        "--output",
        rows,
        "MATCH (t {hash: fromHex('00ff')}) RETURN t.hash AS hash, [toBytes(t.name)] AS names");
    assertThat(DuckDb.run("SELECT hex(hash) || decode(names[1]) FROM '" + rows + "'"))
        .containsExactly("00FFŁódź");
  }
}
