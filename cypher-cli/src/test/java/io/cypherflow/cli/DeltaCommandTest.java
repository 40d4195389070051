package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.files.Storage;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.SequenceInputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What saves, compactions and pruning do to a store's files. */
class DeltaCommandTest {
  private static final String CHAINS =
      "UNWIND range(1, 400) AS i CREATE (:A {id: i, name: 'a' + i})-[:R {w: i}]->(:B {id: -i})-[:S]->(:C {id: 1000 + i})";
  private static final String EVERYTHING =
      "MATCH (a) OPTIONAL MATCH (a)-[r]->(b) RETURN labels(a) AS l, properties(a) AS p, type(r) AS t, properties(r) AS q, b.id AS b ORDER BY l, p, t, q, b";

  @TempDir Path folder;

  private Path store(String script) {
    Outcome.ok("query", "--graph", "empty", "--save", folder.resolve("store"), script);
    return folder.resolve("store");
  }

  private static Outcome change(Path store, String script) {
    return Outcome.ok("query", "--graph", store, "--save", store, "--overwrite", script);
  }

  private static List<Path> files(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }

  private static long bytes(Path root) throws IOException {
    return files(root).stream().mapToLong(file -> file.toFile().length()).sum();
  }

  /** The kinds of the chunks that a version has added. */
  private static List<String> written(Path store, int version) throws IOException {
    return files(store).stream()
        .filter(file -> file.getParent().getFileName().toString().startsWith(version + "-"))
        .map(file -> file.getFileName().toString())
        .filter(name -> name.endsWith(".arrow"))
        .map(name -> name.replaceAll("-.*", ""))
        .toList();
  }

  private static StoreGraph latest(Path store) {
    return StoreGraph.of(StoreVersion.latest(Storage.path(store.toString())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MATCH (a:A {id: 7}) SET a.name = null, a.flag = true | patches",
        "MATCH (c:C {id: 1001}) SET c:D | patches",
        "CREATE (:A {id: 777}) | vertices directory",
        "MATCH ()-[r:R {w: 3}]->() SET r.w = 4 | deleted out in",
        "MATCH (b:B {id: -5}) DETACH DELETE b | deleted"
      })
  void aSaveWritesOnlyItsChange(String statement, String kinds) throws IOException {
    Path store = store(CHAINS);
    Path whole = folder.resolve("whole");
    Outcome.ok("query", "--graph", store, "--save", whole, statement);
    change(store, statement);

    assertThat(written(store, 2)).containsOnly(kinds.split(" "));
    assertThat(Outcome.rows(store, EVERYTHING)).isEqualTo(Outcome.rows(whole, EVERYTHING));
    assertThat(Outcome.ok("schema", "--graph", store).out())
        .isEqualTo(Outcome.ok("schema", "--graph", whole).out());
  }

  @Test
  void manySavesLeaveFewDeltasAndCompactingAndPruningLeaveNone() throws IOException {
    Path store = store(CHAINS);
    String saves =
        IntStream.range(0, 40)
            .mapToObj(i -> "CREATE (:N {id: " + i + "});\n:save " + store + " --overwrite\n")
            .collect(Collectors.joining());
    assertThat(Outcome.of(saves, "shell", "--graph", store).status()).isZero();
    assertThat(latest(store).deltas()).isBetween(1, 3);
    List<String> before = Outcome.rows(store, EVERYTHING);
    assertThat(before).hasSize(1240);

    Outcome.ok("compact", "--graph", store);
    Outcome.ok("versions", "--graph", store, "--keep", 1);

    assertThat(latest(store).deltas()).isZero();
    assertThat(Outcome.rows(store, EVERYTHING)).isEqualTo(before);
    assertThat(store.resolve("data").toFile().list()).singleElement().asString().startsWith("42-");
  }

  @Test
  void pruningLeavesTheVersionOfAnOpenSession() {
    Path store = store(CHAINS);
    List<String> told = new ArrayList<>();
    InputStream meanwhile =
        new InputStream() {
          @Override
          public int read() {
            change(store, "MATCH (a:A) DETACH DELETE a");
            Outcome.ok("compact", "--graph", store);
            told.add(Outcome.ok("versions", "--graph", store, "--keep", 1).err());
            return -1;
          }
        };
    String script = "MATCH (a:A {id: 1}) SET a:Mine;\n:save " + folder.resolve("mine");
    int status =
        new Main(
                new SequenceInputStream(
                    meanwhile, new ByteArrayInputStream(script.getBytes(UTF_8))),
                new StringWriter(),
                new PrintWriter(new StringWriter()),
                false)
            .run("shell", "--graph", store.toString());

    assertThat(status).isZero();
    assertThat(told).singleElement().asString().contains("open");
    assertThat(
            Outcome.rows(
                folder.resolve("mine"), "MATCH (a:A)-->() RETURN count(*), sum(size(labels(a)))"))
        .containsExactly("400, 401");
    assertThat(Outcome.ok("versions", "--graph", store, "--keep", 1).err())
        .contains("Dropped 1 version");
  }

  @Test
  void anIndexIsMadeListedKeptAndDropped() throws IOException {
    Path store = store("UNWIND range(1, 400) AS i CREATE (:A {id: i, group: i % 20})");
    assertThat(change(store, "CREATE INDEX groups FOR (a:A) ON (a.group)").err())
        .contains("Added 1 index");
    assertThat(written(store, 2)).containsOnly("indexed");

    change(store, "CREATE (:A {id: 0, group: 3})");
    assertThat(Outcome.rows(store, "SHOW INDEXES YIELD name, properties"))
        .containsExactly("'groups', ['group']");
    assertThat(Outcome.rows(store, "MATCH (a:A {group: 3}) RETURN count(*)")).containsExactly("21");

    change(store, "DROP INDEX groups");
    assertThat(Outcome.rows(store, "SHOW INDEXES")).isEmpty();
    assertThat(change(store, "CREATE INDEX FOR ()-[r:R]-() ON (r.w)").err()).contains("no effect");
  }

  @Test
  void aLoadIsEstimatedByItsFileAndLooksItsKeysUp() throws IOException {
    Path store = store("UNWIND range(1, 5000) AS i CREATE (:A {id: i})");
    Files.writeString(folder.resolve("keys.csv"), "12345\n".repeat(500));
    String load =
        "EXPLAIN LOAD CSV FROM 'file:///keys.csv' AS row MATCH (a:A {id: toInteger(row[0])}) RETURN a";

    assertThat(Outcome.ok("query", "--graph", store, "--import", folder, load).out())
        .contains("Seek (a:A) by id")
        .containsPattern(" 101 .*loadCsv");
  }

  @Test
  void aStoreOfFormatOneTakesAChangeAndKeepsItsVersion() throws IOException {
    Path released = Path.of("src/test/resources/released/mixed-store");
    Path store = folder.resolve("store");
    for (Path file : files(released)) {
      Path copy = store.resolve(released.relativize(file));
      Files.createDirectories(copy.getParent());
      Files.copy(file, copy);
    }
    String statement =
        "MATCH (b:Book) WITH b ORDER BY id(b) LIMIT 1 SET b:Read CREATE (b)-[:next]->(:New {id: 1})";
    Outcome.ok("query", "--graph", released, "--save", folder.resolve("whole"), statement);

    assertThat(change(store, statement).err()).contains("Created 1 vertex");
    assertThat(latest(store).deltas()).isOne();
    assertThat(Outcome.rows(store, EVERYTHING))
        .isEqualTo(Outcome.rows(folder.resolve("whole"), EVERYTHING));
    assertThat(Outcome.rows(store, EVERYTHING, "--as-of", 1))
        .isEqualTo(Outcome.rows(released, EVERYTHING));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CREATE (n:$('L' + i % 1000) {id: i}) WITH collect(n) AS all UNWIND range(0, 9999) AS i WITH all[i] AS a, all[i * 7 % 9973] AS b CREATE (a)-[:R]->(b)",
        "CREATE (:A {id: i})-[:$('T' + i % 1000)]->(:B {id: i})",
        "CREATE (n:A {id: i})-[:R]->(:B {id: i}) SET n['key' + i] = i"
      })
  void filesGrowWithTheDataAndNotWithTheSchema(String each) throws IOException {
    Path source = folder.resolve("graph.graphml");
    Path store = store("UNWIND range(1, 10000) AS i " + each);
    Outcome.ok("convert", "--graph", store, "--to", "graphml", "--output", source);

    assertThat(files(store)).hasSizeLessThan(400);
    assertThat(bytes(store)).isLessThan(bytes(source));
    assertThat(Outcome.rows(store, "MATCH (a)-->(b) RETURN count(*), sum(a.id)"))
        .containsExactly("10000, 50005000");
  }
}
