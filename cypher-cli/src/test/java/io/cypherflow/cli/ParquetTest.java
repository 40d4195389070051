package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DuckDB writes what we read, and reads what we write. */
class ParquetTest {
  /** A value in SQL, and the same in Cypher. */
  private static final List<String> READ =
      """
      true => true
      (-128)::TINYINT => -128
      (-32768)::SMALLINT => -32768
      2147483647::INTEGER => 2147483647
      9223372036854775807::BIGINT => 9223372036854775807
      255::UTINYINT => 255
      65535::USMALLINT => 65535
      4294967295::UINTEGER => 4294967295
      9223372036854775807::UBIGINT => 9223372036854775807
      1.5::FLOAT => 1.5
      -0.1::DOUBLE => -0.1
      'inf'::DOUBLE => 1.0 / 0.0
      12.34::DECIMAL(4, 2) => 12.34
      -123456789.012::DECIMAL(18, 3) => -123456789.012
      1234567890.5::DECIMAL(30, 4) => 1234567890.5
      42::DECIMAL(20, 0) => 42
      'żó😀' => 'żó😀'
      '' => ''
      'b'::ENUM('a', 'b') => 'b'
      '{"a":1}'::JSON => '{"a":1}'
      'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::UUID => 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'
      DATE '1969-12-31' => date('1969-12-31')
      TIME '23:59:59.123456' => localtime('23:59:59.123456')
      TIMETZ '10:00:00+00' => time('10:00Z')
      TIMESTAMP '1900-01-02 03:04:05.678901' => localdatetime('1900-01-02T03:04:05.678901')
      TIMESTAMP_MS '2024-01-02 03:04:05.678' => localdatetime('2024-01-02T03:04:05.678')
      TIMESTAMP_NS '2024-01-02 03:04:05.123456789' => localdatetime('2024-01-02T03:04:05.123456789')
      TIMESTAMPTZ '2024-01-02 03:04:05+02' => datetime('2024-01-02T01:04:05Z')
      INTERVAL '14 months 3 days 4.5 seconds' => duration('P14M3DT4.5S')
      NULL::INTEGER => null
      [1, NULL, 3] => [1, null, 3]
      []::INTEGER[] => []
      [[1], [], NULL] => [[1], [], null]
      [1, 2]::INTEGER[2] => [1, 2]
      {'a': 1, 'b': {'c': ['x']}, 'd': NULL::DATE} => {a: 1, b: {c: ['x']}, d: null}
      [{'a': 1}, NULL] => [{a: 1}, null]
      MAP {'j': [], 'k': [1]} => {j: [], k: [1]}
      MAP {7: 'x'} => {`7`: 'x'}
      """
          .lines()
          .toList();

  private static final List<String> WRITTEN =
      """
      BOOLEAN => true => true
      BIGINT => -9223372036854775807 => -9223372036854775807
      DOUBLE => 0.1 => 0.1
      VARCHAR => 'żó😀' => 'żó😀'
      DATE => '1969-12-31' => date('1969-12-31')
      TIME => '23:59:59.123456' => localtime('23:59:59.123456')
      TIME WITH TIME ZONE => '08:00:00+00' => time('10:00+02:00')
      TIMESTAMP => '1900-01-02 03:04:05.678901' => localdatetime('1900-01-02T03:04:05.678901')
      TIMESTAMP_NS => '1960-01-02 03:04:05.123456789' => localdatetime('1960-01-02T03:04:05.123456789')
      TIMESTAMP WITH TIME ZONE => '2024-01-02 02:04:05+00' => datetime('2024-01-02T03:04:05[Europe/Paris]')
      VARCHAR => 'P1Y2M-3DT4.5S' => duration('P14M-3DT4.5S')
      VARCHAR => NULL => null
      DOUBLE[] => [1.0, NULL, 2.5] => [1, null, 2.5]
      BIGINT[][] => [[1], [], NULL] => [[1], [], null]
      STRUCT(a BIGINT, b VARCHAR[])[] => [{'a': 1, 'b': NULL}, {'a': NULL, 'b': ['x']}] => [{a: 1}, {b: ['x']}]
      MAP(VARCHAR, VARCHAR) => MAP {} => {}
      """
          .lines()
          .toList();

  @TempDir Path folder;

  private static String columns(List<String> lines, int part) {
    return IntStream.range(0, lines.size())
        .mapToObj(i -> lines.get(i).split(" => ")[part] + " AS c" + i)
        .collect(Collectors.joining(", "));
  }

  private List<String> loaded(String file, String rest) {
    return Outcome.rows(
        "empty", "LOAD PARQUET FROM 'file:///" + file + "' AS row " + rest, "--import", folder);
  }

  private Path mapping(String tables) throws IOException {
    return Files.writeString(folder.resolve("g.sql"), "CREATE PROPERTY GRAPH g " + tables);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uncompressed",
        "snappy",
        "gzip",
        "zstd",
        "lz4_raw",
        "brotli",
        "zstd, PARQUET_VERSION v2"
      })
  void everyTypeIsReadUnderEveryCodec(String codec) {
    DuckDb.write(
        folder.resolve("all.parquet"),
        "SELECT " + columns(READ, 0) + " FROM range(3000)",
        ", COMPRESSION " + codec);
    String all =
        IntStream.range(0, READ.size())
            .mapToObj(i -> "row.c" + i)
            .collect(Collectors.joining(", "));
    assertThat(loaded("all.parquet", "RETURN " + all + ", count(*)"))
        .isEqualTo(Outcome.rows("empty", "RETURN " + columns(READ, 1) + ", 3000"));
  }

  @Test
  void distinctValuesInTheSecondVersionsEncodingsAreRead() {
    DuckDb.write(
        folder.resolve("v2.parquet"),
        "SELECT range * 7 AS i, range / 2 AS f, 'x' || range AS s FROM range(50000)",
        ", PARQUET_VERSION v2");
    assertThat(
            loaded(
                "v2.parquet",
                "WITH row WHERE row.f * 14 = row.i AND row.s = 'x' + toString(row.i / 7) RETURN count(DISTINCT row.i)"))
        .containsExactly("50000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"v1", "v2"})
  void integersKeepTheirRowsAmongNulls(String version) {
    DuckDb.write(
        folder.resolve("gaps.parquet"),
        "SELECT range AS i, CASE WHEN range % 3 > 0 THEN -range END AS unique_, CASE WHEN range >= 9000 THEN range % 5 END AS few FROM range(30000)",
        ", ROW_GROUP_SIZE 8192, PARQUET_VERSION " + version);
    assertThat(
            loaded(
                "gaps.parquet",
                "WITH row WHERE row.i % 3000 < 30 RETURN count(row.unique_), count(row.few), sum(abs(row.unique_ + row.i)), sum(abs(row.few - row.i % 5))"))
        .containsExactly("200, 210, 0, 0");
  }

  @Test
  void everyTypeIsWritten() {
    Path file = folder.resolve("out.parquet");
    Outcome.ok("query", "--format", "parquet", "--output", file, "RETURN " + columns(WRITTEN, 2));
    assertThat(DuckDb.run("SELECT column_type FROM (DESCRIBE '" + file + "')"))
        .isEqualTo(WRITTEN.stream().map(line -> line.split(" => ")[0]).toList());
    for (int i = 0; i < WRITTEN.size(); i++) {
      String[] parts = WRITTEN.get(i).split(" => ");
      assertThat(
              DuckDb.run(
                  "SELECT c"
                      + i
                      + " IS NOT DISTINCT FROM ("
                      + parts[1]
                      + ")::"
                      + parts[0]
                      + " FROM '"
                      + file
                      + "'"))
          .as(parts[2])
          .containsExactly("true");
    }
  }

  @Test
  void elementsAreStructs() {
    Path file = folder.resolve("out.parquet");
    Outcome.ok(
        "query",
        "--format",
        "parquet",
        "--output",
        file,
        "MATCH p = (a {name: 'Bob'})-[e:knows]->({name: 'Carol'}) RETURN a, e, p");
    assertThat(
            DuckDb.run(
                "SELECT concat_ws(' ', a.labels[1], a.properties.name, e.type, e.source = a.id, p.vertices[2].properties.name) FROM '"
                    + file
                    + "'"))
        .containsExactly("Person Bob knows true Carol");
  }

  @ParameterizedTest
  @CsvSource({"parquet, out.parquet, ''", "parquet, out/, *.parquet", "csv, out/, *.csv"})
  void allTasksWriteOneTableInOrder(String format, String output, String glob) {
    // Only the very last row says that x is a float, and that y has a type at all.
    Outcome.ok(
        "query",
        "--parallelism",
        3,
        "--format",
        format,
        "--output",
        folder + "/" + output,
        "UNWIND range(1, 30000) AS i RETURN i, CASE i WHEN 1 THEN 0.5 ELSE i END AS x, CASE i WHEN 1 THEN 7 END AS y ORDER BY i DESC");
    String table = "'" + folder + "/" + output + glob + "'";
    assertThat(DuckDb.run("SELECT i FROM " + table))
        .isEqualTo(IntStream.range(0, 30000).mapToObj(i -> String.valueOf(30000 - i)).toList());
    if (format.equals("parquet")) {
      assertThat(DuckDb.run("SELECT concat_ws(' ', min(x), sum(y)) FROM " + table))
          .containsExactly("0.5 7");
    }
    Outcome.ok(
        "query",
        "--format",
        format,
        "--output",
        folder + "/" + output,
        "--overwrite",
        "UNWIND [] AS i RETURN i");
    assertThat(DuckDb.run("SELECT count(i) FROM " + table)).containsExactly("0");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aTypeThatShowsOnlyAfterMegabytesOfRowsHoldsForAll(int tasks) {
    String rows =
        "UNWIND range(1, 200000) AS i RETURN CASE i WHEN 200000 THEN %s ELSE i END AS x, 'some text to fill a block' AS t ORDER BY i";
    Path file = folder.resolve("late.parquet");
    Outcome.ok(
        "query",
        "--parallelism",
        tasks,
        "--format",
        "parquet",
        "--output",
        file,
        rows.formatted("0.5"));
    assertThat(DuckDb.run("SELECT concat_ws(' ', count(*), min(x), max(x)) FROM '" + file + "'"))
        .containsExactly("200000 0.5 199999.0");
    assertThat(
            Outcome.failure(
                "query",
                "--parallelism",
                tasks,
                "--format",
                "parquet",
                "--output",
                file,
                "--overwrite",
                rows.formatted("'a'")))
        .contains("No type of Parquet holds `x`");
    assertThat(DuckDb.run("SELECT count(*) FROM '" + file + "'")).containsExactly("200000");
  }

  @Test
  void soDoesAPrecisionThatOnlyTheLastRowNeeds() {
    Outcome.ok(
        "query",
        "--parallelism",
        1,
        "--format",
        "parquet",
        "--output",
        folder.resolve("times.parquet"),
        "UNWIND range(1, 100000) AS i RETURN [localdatetime({year: 2020}) + duration({nanoseconds: i / 100000})] AS at ORDER BY i");
    assertThat(
            loaded(
                "times.parquet",
                "RETURN row.at[0].year, row.at[0].nanosecond AS n, count(*) ORDER BY n"))
        .containsExactly("2020, 0, 99999", "2020, 1, 1");
  }

  @Test
  void aColumnOfSeveralTypesIsRefusedOrText() {
    Path file = folder.resolve("out.parquet");
    String query = "UNWIND [1, 'a'] AS x RETURN {k: x} AS m";
    assertThat(Outcome.failure("query", "--format", "parquet", "--output", file, query))
        .contains("`m.k`", "String and Integer", "--lossy");
    assertThat(folder).isEmptyDirectory();
    Outcome.ok("query", "--format", "parquet", "--output", file, "--lossy", query);
    assertThat(DuckDb.run("SELECT m.k FROM '" + file + "'")).containsExactly("1", "a");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "18446744073709551615::UBIGINT | too large",
        "1.2345678901234567890123::DECIMAL(30, 22) | too many digits"
      })
  void whatCypherLacksFailsOnlyTheQueryThatReadsIt(String value, String cause) throws IOException {
    DuckDb.write(folder.resolve("t.parquet"), "SELECT 1 AS id, " + value + " AS odd", "");
    Path graph = mapping("VERTEX TABLES ('t.parquet' KEY (id))");
    assertThat(Outcome.rows(graph, "MATCH (n) RETURN n.id")).containsExactly("1");
    assertThat(loaded("t.parquet", "WITH row WHERE row.id > 0 RETURN row.id")).containsExactly("1");
    assertThat(Outcome.failure("query", "--graph", graph, "MATCH (n) RETURN n.odd"))
        .contains("`odd`", "row 1 of", cause);
    assertThat(
            Outcome.failure(
                "query",
                "--import",
                folder,
                "LOAD PARQUET FROM 'file:///t.parquet' AS row RETURN row"))
        .contains("`odd`", cause);
  }

  @Test
  void rowGroupsAndPartitionsThatCannotMatchAreNotRead() throws IOException {
    String rows =
        "SELECT range AS id, range // 5000 AS part, CASE WHEN range % 5000 < 2048 THEN 'x'::BLOB END AS odd FROM range(10000)";
    DuckDb.write(folder.resolve("t.parquet"), rows, ", ROW_GROUP_SIZE 2048");
    DuckDb.write(folder.resolve("parts"), rows, ", PARTITION_BY (part)");
    Path graph = mapping("VERTEX TABLES ('t.parquet' AS T, 'parts/' AS P)");
    assertThat(Outcome.rows(graph, "MATCH (n:P) RETURN n.part, count(*) ORDER BY n.part"))
        .containsExactly("0, 5000", "1, 5000");
    // Damage shows what is read.
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve("t.parquet").toFile(), "rw");
        RandomAccessFile part =
            new RandomAccessFile(folder.resolve("parts/part=0").toFile().listFiles()[0], "rw")) {
      for (RandomAccessFile each : List.of(file, part)) {
        each.seek(5);
        each.write(new byte[60]);
      }
    }
    assertThat(Outcome.rows(graph, "MATCH (n:T) WHERE n.id >= 9990 RETURN count(*)"))
        .containsExactly("10");
    assertThat(Outcome.rows(graph, "MATCH (n:T) RETURN max(n.part)")).containsExactly("1");
    assertThat(Outcome.rows(graph, "MATCH (n:P {part: 1}) RETURN min(n.id)"))
        .containsExactly("5000");
    assertThat(Outcome.failure("query", "--graph", graph, "MATCH (n:T) RETURN min(n.id)"))
        .contains("t.parquet", "`id`");
  }

  @Test
  void nodesAndEdgesNeedNoMapping() {
    DuckDb.write(
        folder.resolve("nodes.parquet"),
        "FROM (VALUES (1, ['A', 'B'], 'Ann'), (2, ['B'], NULL)) t(id, labels, name)",
        "");
    DuckDb.write(
        folder.resolve("edges"),
        "FROM (VALUES (1, '2', 'knows', 0.5::DOUBLE)) t(src, dst, type, weight)",
        ", PER_THREAD_OUTPUT true");
    assertThat(Outcome.rows(folder, "MATCH (a)-[e]->(b) RETURN a, e, b"))
        .containsExactly("(:A:B {id: 1, name: 'Ann'}), [:knows {weight: 0.5}], (:B {id: 2})");
    assertThat(
            Outcome.rows(
                folder.resolve("edges").toFile().listFiles()[0],
                "MATCH (a)-->(b) RETURN a.id, b.id"))
        .containsExactly("'1', '2'");
  }

  @Test
  void ldbcsParquetGivesWhatItsCsvDoes() throws IOException {
    Map<String, String> tables =
        Map.of(
            "dynamic/Person",
                "FROM (VALUES (1, 'Ann', DATE '1990-01-02', 'de;en', 5), (2, 'Bo', DATE '1991-01-02', 'sv', 5)) t(id, firstName, birthday, language, LocationCityId)",
            "dynamic/Person_knows_Person",
                "SELECT 1262304000000 AS creationDate, 1 AS Person1Id, 2 AS Person2Id",
            "static/Place",
                "FROM (VALUES (5, 'Lund', 'City', 6), (6, 'Sweden', 'Country', NULL)) t(id, name, type, PartOfPlaceId)");
    for (Map.Entry<String, String> table : tables.entrySet()) {
      DuckDb.write(
          Files.createDirectories(folder.resolve("parquet/" + table.getKey()))
              .resolve("part-00000.snappy.parquet"),
          table.getValue(),
          "");
      DuckDb.run(
          "COPY ("
              + table.getValue()
              + ") TO '"
              + Files.createDirectories(folder.resolve("csv/" + table.getKey()))
              + "/part-00000.csv' (DELIMITER '|')");
    }
    String query = "MATCH (a)-[e]->(b) RETURN a, e, b";
    assertThat(Outcome.rows(folder.resolve("parquet"), query))
        .hasSize(4)
        .containsExactlyInAnyOrderElementsOf(Outcome.rows(folder.resolve("csv"), query));
  }
}
