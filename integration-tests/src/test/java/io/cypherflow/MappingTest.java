package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as a graph. */
class MappingTest {
  private static final String PEOPLE = "VERTEX TABLES ('p.csv' AS P KEY (id))";
  private static final String EDGES =
      " EDGE TABLES ('e.csv' AS E SOURCE KEY (a) REFERENCES P DESTINATION KEY (b) REFERENCES P (code))";

  @TempDir Path folder;

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  private LogicalGraph graph(Flink flink, String tables) throws IOException {
    write("g.sql", "CREATE PROPERTY GRAPH g\n" + tables);
    return LogicalGraph.read(folder.resolve("g.sql").toString(), flink.config());
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void aNullOrUnmatchedReferenceIsNoEdgeForCypherOrGradoop(Flink flink) throws Exception {
    write("p.csv", "id,code\n1,x\n2,y\n3,\\N\n4,\n");
    write("e.csv", "a;b;w\n1;y;1,5\n1;y;1,5\n2;z;1\n9;x;1\n;x;1\n3;\\N;1\n");
    LogicalGraph graph = graph(flink, PEOPLE + EDGES);
    assertThat(Tables.rows(graph, "MATCH (a)-[e]->(b) RETURN a.id, e.w, b.id"))
        .containsExactly("1, 1.5, 2", "1, 1.5, 2");
    assertThat(Tables.rows(graph, "MATCH ()-[e]->() RETURN count(DISTINCT e)"))
        .containsExactly("2");
    assertThat(graph.getEdges().count()).isEqualTo(2);
    assertThat(
            Tables.rows(
                graph.update("MATCH (n {id: 2}) DETACH DELETE n"),
                "MATCH (n) OPTIONAL MATCH (n)-[e]-() RETURN count(n), count(e)"))
        .containsExactly("3, 0");
  }

  @Test
  void keysOfSeveralColumnsPartitionsGlobsAndJsonLines() throws IOException {
    write(
        "t/year=2023/city=S%C3%A3o/0.jsonl",
        "{\"n\": 1, \"tags\": [\"a\"], \"at\": {\"x\": 1.5}}\n");
    write("t/year=2024/city=__HIVE_DEFAULT_PARTITION__/0.jsonl", "{\"n\": 1}\n\n{\"n\": 2}");
    write("t/_SUCCESS", "");
    write("l-1.dat", "1|2023|2|2024\n");
    write("l-2.dat", "1|2024|2|2023\n");
    LogicalGraph graph =
        graph(
            Flink.COLLECTION,
            """
        VERTEX TABLES ('t/' KEY (N, year) LABEL A NO PROPERTIES LABEL B PROPERTIES ALL COLUMNS EXCEPT (n))
        EDGE TABLES ('l-*.dat' (a, b, c, d) AS l SOURCE KEY (a, b) REFERENCES t DESTINATION KEY (c, d) REFERENCES t PROPERTIES (a AS first))""");
    assertThat(Tables.rows(graph, "MATCH (a)-[e]->(b) RETURN a, e, b"))
        .containsExactly(
            "(:A:B {at: {x: 1.5}, city: 'São', tags: ['a'], year: 2023}), [:l {first: 1}], (:A:B {year: 2024})");
  }

  @Test
  void codesThatLookLikeNumbersStayApart() throws IOException {
    write("p.csv", "id,code\n1,1.1\n2,1.10\n3,V1\n");
    write("e.csv", "a,b\n1.0,1.10\n");
    assertThat(
            Tables.rows(
                graph(Flink.COLLECTION, PEOPLE + EDGES), "MATCH (a)-->(b) RETURN a.id, b.id"))
        .containsExactly("1, 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "VERTEX TABLES ('p.csv' KEY (idd)) | line 2, column 29: 'p.csv' has no column `idd`. Did you mean `id`?",
        "VERTEX TABLES ('pp.csv') | Did you mean `p.csv`?",
        "VERTEX TABLES ('p.csv' KEY id) | line 2, column 28: Expected `(`",
        "VERTEX TABLES ('p.csv' KEY (code)) | repeats that on line 2",
        "VERTEX TABLES ('p.csv' KEY (gap)) | The key on line 2",
        "VERTEX TABLES ('p.csv' (id, code, gap)) | has a header",
        "VERTEX TABLES ('p.csv' (a, b)) | it has 3 fields",
        "VERTEX TABLES ('p.csv' PROPERTIES (id + 1)) | no expression",
        "VERTEX TABLES ('p.csv', 'p.csv') | Two vertex tables",
        PEOPLE + EDGES + " | must name columns that are unique",
        PEOPLE
            + " EDGE TABLES ('e.csv' SOURCE KEY (a) REFERENCES Pe DESTINATION KEY (b) REFERENCES P) | Did you mean `P`?"
      })
  void aFaultIsNamedWithItsPlace(String tables, String message) throws IOException {
    write("p.csv", "id,code,gap\n1,x,\n2,x,1\n");
    write("e.csv", "a,b\n1,x\n");
    assertThatThrownBy(() -> Tables.rows(graph(Flink.COLLECTION, tables), "MATCH (n) RETURN n"))
        .isInstanceOf(CypherException.class)
        .hasMessageContaining(message);
  }

  /**
   * Larger than what is checked and outlined as it is opened, with line breaks in quotes wherever
   * it is cut.
   */
  @ParameterizedTest
  @ValueSource(strings = {"g.sql", "nodes.csv"})
  void aLargeFileIsNotReadToOpenItAndStillChecked(String graph) throws IOException {
    int rows = 70_000;
    try (Writer out = Files.newBufferedWriter(folder.resolve("nodes.csv"))) {
      out.write("id,text\n");
      for (int i = 0; i < rows; i++) {
        out.write(
            i + ",\"" + "1,\"\"a line\"\"\n".repeat(80) + (i == rows - 1 ? "é" : "") + "\"\n");
      }
    }
    write("g.sql", "CREATE PROPERTY GRAPH g VERTEX TABLES ('nodes.csv' KEY (id))");
    Function<String, List<String>> ask =
        query ->
            Tables.rows(
                LogicalGraph.read(folder.resolve(graph).toString(), Flink.CLUSTER.config()), query);
    String query = "MATCH (n) RETURN count(n), max(right(n.text, 1))";
    assertThat(ask.apply(query)).containsExactly(rows + ", 'é'");

    Files.writeString(folder.resolve("nodes.csv"), "5,again\n", StandardOpenOption.APPEND);
    assertThatThrownBy(() -> ask.apply(query))
        .isInstanceOf(CypherException.class)
        .hasMessageContainingAll("line " + (2 + 81 * rows) + " of", "line 407 of");
    Files.writeString(folder.resolve("nodes.csv"), "-1,\"open\n", StandardOpenOption.APPEND);
    assertThat(ask.apply("RETURN 1")).containsExactly("1");
    assertThatThrownBy(() -> ask.apply(query))
        .isInstanceOf(CypherException.class)
        .hasMessageContaining("The quote on line " + (3 + 81 * rows));
  }
}
