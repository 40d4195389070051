package io.cypherflow;

import static io.cypherflow.Tables.rows;
import static io.cypherflow.Tables.testData;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.StringJoiner;
import java.util.zip.GZIPOutputStream;
import org.gradoop.flink.io.impl.csv.CSVDataSink;
import org.gradoop.flink.io.impl.csv.CSVDataSource;
import org.gradoop.flink.io.impl.csv.indexed.IndexedCSVDataSink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest {
  private static final String EVERYTHING =
      "MATCH (a) OPTIONAL MATCH (a)-[r]->(b) RETURN id(a), a, r, id(b) ORDER BY a, r";
  private static final String ID = "a".repeat(24);

  @TempDir Path folder;

  private static LogicalGraph read(Object path) {
    return LogicalGraph.read(path.toString(), Flink.COLLECTION.config());
  }

  private void write(String file, String content) throws IOException {
    Files.createDirectories(folder.resolve(file).getParent());
    Files.writeString(folder.resolve(file), content);
  }

  @Test
  void everyGradoopTypeIsACypherValue() {
    assertThat(rows(read(testData("mixed")), "MATCH (n) RETURN n ORDER BY n"))
        .containsExactly(
            "(:Author {aliases: ['A.A.L.', 'Lovelace'], born: 1815-12-10, name: 'Ada', rank: 1})",
            "(:Author {name: 'Zoë 東京', rank: 1.0})",
            "(:Author:Editor {active: true, name: 'Max'})",
            "(:Book {added: 2020-01-02T03:04:05, copyOf: 'a00000000000000000000005', opens: 09:30:00, pages: 120, price: 9.5,"
                + " stock: {north: 2, south: 0}, tags: ['maths', 'engines'], title: 'Notes; A|B, C:\\\\\\nD', weight: 0.5})",
            "(:Book {title: 'Sketch'})",
            "({note: 'loose'})");
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void ourReaderAndGradoopsAgree(Flink flink) {
    LogicalGraph theirs =
        LogicalGraph.of(new CSVDataSource(testData("mixed"), flink.config()).getLogicalGraph());
    assertThat(rows(theirs, EVERYTHING))
        .hasSize(6)
        .isEqualTo(rows(read(testData("mixed")), EVERYTHING));
  }

  @Test
  void readsFoldersOfPartsThatGradoopWrote() throws Exception {
    LogicalGraph graph = LogicalGraph.read(testData("mixed"), Flink.CLUSTER.config());
    graph.writeTo(new CSVDataSink(folder + "/plain", graph.getConfig()));
    graph.writeTo(new IndexedCSVDataSink(folder + "/indexed", graph.getConfig()));
    graph.getConfig().getExecutionEnvironment().execute();

    assertThat(folder.resolve("plain/vertices.csv")).isDirectory();
    assertThat(rows(read(folder + "/plain"), EVERYTHING)).isEqualTo(rows(graph, EVERYTHING));
    assertThat(rows(read(folder + "/indexed"), EVERYTHING)).isEqualTo(rows(graph, EVERYTHING));
    assertThat(rows(read(folder + "/indexed"), "MATCH (n:Author) RETURN count(*)"))
        .containsExactly("3");
  }

  @ParameterizedTest
  @CsvSource({
    "metadata.csv, v;A;x:string, vertices.csv, '000000000000000000000001;[];A;José'",
    "other.txt, '', person_0_0.csv, 'id|firstName\n1|José'",
    "person_0_0.csv, 'id|firstName\n1|Al', person_speaks_language_0_0.csv, 'Person.id|language\n1|José'"
  })
  void textOfAnotherEncodingIsAnError(String first, String plain, String second, String accented)
      throws IOException {
    write(first, plain + "\n");
    write(second, accented + "\n");
    assertThat(rows(read(folder), "MATCH (n) RETURN n"))
        .singleElement()
        .asString()
        .contains("José");

    Files.writeString(folder.resolve(second), accented + "\n", StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> rows(read(folder), "MATCH (n) RETURN n"))
        .hasMessageContainingAll(second, "is not UTF-8");
  }

  @Test
  void aScanSkipsTheFilesAndFieldsItDoesNotNeed() throws IOException {
    write("metadata.csv", "v;A;x:int,y:int\nv;B;\n");
    write("vertices/a/data.csv", ID + ";[];A;1|broken\n");
    write("vertices/b/data.csv", "broken\n");
    assertThat(rows(read(folder), "MATCH (n:A) RETURN n.x")).containsExactly("1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '=',
      textBlock =
          """
          garbage          = too few fields
          ID;[];A          = too few fields
          12345;[];A;1     = `12345` is not an id
          ID;A;1           = not a list of graph ids
          ID;[];A;one      = `one` in property `x` is not of type int
          ID;[];A;1|2      = more than the 1 properties
          ID;[];A;1;2      = too many fields
          """)
  void aBrokenLineNamesItsFileCauseAndContent(String line, String cause) throws IOException {
    write("metadata.csv", "v;A;x:int\n");
    write("vertices.csv", line.replace("ID", ID) + "\n");
    assertThatThrownBy(
            () ->
                rows(
                    LogicalGraph.read(folder.toString(), Flink.CLUSTER.config()),
                    "MATCH (n) RETURN n.x"))
        .isInstanceOfSatisfying(
            CypherException.class, e -> assertThat(e.kind()).isEqualTo(ErrorKind.DATA_ERROR))
        .hasMessageContainingAll(
            folder.resolve("vertices.csv").toString(), cause, line.replace("ID", ID));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void eachLineOfASplitFileIsReadOnce(String lineEnd) throws IOException {
    // Lines of 64 bytes also start exactly where a range ends.
    StringJoiner lines = new StringJoiner(lineEnd);
    for (int i = 1; i <= 60_000; i++) {
      lines.add("%024x;[];A;%0{}d".replace("{}", "" + (34 - lineEnd.length())).formatted(i, i));
    }
    write("metadata.csv", "\uFEFFv;A;x:long" + lineEnd);
    write("vertices.csv", (lineEnd.length() > 1 ? "\uFEFF" : "") + lines);
    assertThat(
            rows(
                LogicalGraph.read(folder.toString(), Flink.CLUSTER.config()),
                "MATCH (n) RETURN count(*), sum(n.x)"))
        .containsExactly("60000, 1800030000");
  }

  @Test
  void snbIdsAreUniqueOnlyWithinTheirFile() {
    assertThat(
            rows(
                read(testData("snb")),
                "MATCH (m)-[:replyOf*0..]->(:Post {id: 1})-[:hasCreator]->(p)-[:isLocatedIn]->(c) RETURN m.content, p.speaks, c ORDER BY m.creationDate"))
        .containsExactly(
            "'First', ['en', 'fr'], (:City {id: 1, name: 'Leipzig'})",
            "'Yes', ['en', 'fr'], (:City {id: 1, name: 'Leipzig'})",
            "'No', ['en', 'fr'], (:City {id: 1, name: 'Leipzig'})");
  }

  @Test
  void snbUnderNeo4jNames() {
    LogicalGraph graph =
        new GraphDataSource(testData("snb"), Flink.COLLECTION.config())
            .withSnbNames(SnbNames.NEO4J)
            .getLogicalGraph();
    assertThat(
            rows(
                graph,
                "MATCH (m:Message)-[:HAS_CREATOR]->({id: 2}) RETURN labels(m), m.content ORDER BY m.creationDate"))
        .containsExactly("['Post', 'Message'], null", "['Comment', 'Message'], 'Yes'");
    assertThat(rows(graph.verify(), EVERYTHING)).isEqualTo(rows(graph, EVERYTHING));
  }

  private static final String THREAD =
      "MATCH (f:Forum)-[:containerOf]->(:Post)<-[:replyOf]-(c)-[:hasCreator]->(p)-[:knows]->(q) RETURN f.id, c.creationDate, p.birthday, p.email, q.id";
  private static final String ANSWER = "9, 2010-02-14T15:32:10.447Z, 1989-12-03, ['a@x', 'b@x'], 2";

  @Test
  void snbFromTheSparkGenerator() throws IOException {
    String root = "graphs/csv/bi/composite-merged-fk/";
    Map<String, String> files =
        Map.of(
            "Person/part-00000-a.csv", "id|birthday|email\n1|1989-12-03|a@x;b@x\n",
            "Person/part-00001-a.csv", "id|birthday|email\n2||\n",
            "Person/_SUCCESS", "",
            "Person_knows_Person/part-00000-a.csv",
                "creationDate|Person1Id|Person2Id\n2010-01-01T00:00:00.000+00:00|1|2\n",
            "Forum/part-00000-a.csv", "id|ModeratorPersonId\n9|\n",
            "Post/part-00000-a.csv", "id|language|CreatorPersonId|ContainerForumId\n1|en|2|9\n");
    for (Map.Entry<String, String> file : files.entrySet()) {
      write(root + "initial_snapshot/dynamic/" + file.getKey(), file.getValue());
    }
    write(root + "inserts/dynamic/Person/part-00000-a.csv", "id|birthday|email\n3||\n");
    Path comments =
        Files.createDirectories(folder.resolve(root + "initial_snapshot/dynamic/Comment"));
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(comments.resolve("part-00000-a.csv.gz")))) {
      out.write(
          "creationDate|id|CreatorPersonId|ParentPostId|ParentCommentId\n2010-02-14T15:32:10.447+00:00|1|1|1|\n"
              .getBytes(UTF_8));
    }
    assertThat(rows(read(folder), THREAD)).containsExactly(ANSWER);
    assertThat(
            rows(
                read(folder),
                "MATCH (n) OPTIONAL MATCH (n)-[r]->() RETURN count(DISTINCT n), count(DISTINCT r)"))
        .containsExactly("5, 5");
  }

  @Test
  void snbWithListsInFilesOfTheirOwn() throws IOException {
    write("person_0_0.csv", "id|birthday\n1|1989-12-03\n");
    write("person_1_0.csv", "id|birthday\n2|\n");
    write("person_email_emailaddress_0_0.csv", "Person.id|email\n1|a@x\n1|b@x\n");
    write("person_knows_person_0_0.csv", "Person.id|Person.id\n1|2\n");
    write("forum_0_0.csv", "id\n9\n");
    write("post_0_0.csv", "id|Forum.id\n1|9\n");
    write(
        "comment_0_0.csv",
        "id|creationDate|creator|replyOfPost\n1|2010-02-14T15:32:10.447+0000|1|1\n");
    assertThat(rows(read(folder), THREAD)).containsExactly(ANSWER);
  }

  @Test
  void aFileThatEndsInsideItsLastLineIsAnError() throws IOException {
    write("metadata.csv", "v;A;x:int,y:int,z:int\n");
    write("vertices.csv", ID + ";[];A;1|2");
    assertThatThrownBy(() -> rows(read(folder), "MATCH (n) RETURN count(*)"))
        .hasMessageContainingAll("vertices.csv", "cut short");
  }

  @Test
  void gdlKeepsItsGraphsAndTypes() throws Exception {
    write(
        "two.gdl",
        "g:A {name: \"g\"}[(a {name: \"a\", n: 1})-[{name: \"ab\"}]->(b {name: \"b\"})] h[(b)]");
    GraphDataSource source = new GraphDataSource(folder + "/two.gdl", Flink.COLLECTION.config());
    assertThat(Graphs.contents(source.getGraphCollection()))
        .containsExactlyInAnyOrder("a ab b", "b");
    assertThat(rows(source.getLogicalGraph(), "MATCH (a)-->(b) RETURN a.n, b.name"))
        .containsExactly("1, 'b'");
    write("bad.gdl", "(a)\n(b {n: })");
    assertThatThrownBy(() -> read(folder + "/bad.gdl"))
        .hasMessageContainingAll("bad.gdl", "line 2");
  }

  @Test
  void aShortSnbLineIsAnError() throws IOException {
    write("dynamic/person_0_0.csv", "id|firstName\n1|Ada\n2\n");
    assertThatThrownBy(() -> rows(read(folder), "MATCH (n) RETURN count(*)"))
        .hasMessageContainingAll("person_0_0.csv", "1 fields, and the header has 2");
  }

  @Test
  void anUnknownFormatSaysWhatIsExpected() {
    assertThatThrownBy(() -> read(folder))
        .hasMessageContainingAll(folder.toString(), "metadata.csv");
    assertThatThrownBy(() -> read(folder.resolve("missing")))
        .hasMessageContaining("does not exist");
  }
}
