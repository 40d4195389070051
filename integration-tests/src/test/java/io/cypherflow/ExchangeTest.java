package io.cypherflow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The exports of other tools, and files that are made to hurt. */
class ExchangeTest {
  private static final String START = "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>";
  private static final String MOVIE =
      "(:Actor:Person {born: 1964, name: 'Keanu'}), [:ACTED_IN {name: 'lead', roles: ['Neo']}], (:Movie {title: 'The Matrix'})";

  @TempDir Path folder;

  private static List<String> edges(Path file) {
    return Tables.rows(
        LogicalGraph.read(file.toString(), Flink.COLLECTION.config()),
        "MATCH (a)-[e]->(b) RETURN a, e, b");
  }

  static Stream<org.junit.jupiter.params.provider.Arguments> exports() {
    return Stream.of(
        arguments(
            "apoc.csv",
            MOVIE,
            """
            "_id","_labels","born","name","title","_start","_end","_type","name","roles"
            "0",":Actor:Person","1964","Keanu","",,,,,
            "1",":Movie","","","The Matrix",,,,,
            ,,,,,"0","1","ACTED_IN","lead","[""Neo""]"
            """),
        arguments(
            "apoc.json",
            MOVIE,
            """
            {"type":"node","id":"0","labels":["Actor","Person"],"properties":{"born":1964,"name":"Keanu"}}
            {"type":"node","id":"1","labels":["Movie"],"properties":{"title":"The Matrix"}}
            {"id":"0","type":"relationship","label":"ACTED_IN","properties":{"name":"lead","roles":["Neo"]},"start":{"id":"0","labels":["Person"]},"end":{"id":"1"}}
            """),
        arguments(
            "apoc.graphml",
            MOVIE,
            START
                + """
            <key id="born" for="node" attr.name="born" attr.type="long"/><key id="name" for="node" attr.name="name"/>
            <key id="name" for="edge" attr.name="name"/><key id="label" for="edge" attr.name="label"/>
            <key id="roles" for="edge" attr.name="roles" attr.type="string" attr.list="string"/>
            <graph id="G" edgedefault="directed">
            <node id="n0" labels=":Actor:Person"><data key="labels">:Actor:Person</data><data key="born">1964</data><data key="name">Keanu</data></node>
            <node id="n1" labels=":Movie"><data key="title">The Matrix</data></node>
            <edge id="e0" source="n0" target="n1" label="ACTED_IN"><data key="label">ACTED_IN</data><data key="name">lead</data><data key="roles">["Neo"]</data></edge>
            </graph></graphml>"""),
        arguments(
            "networkx.xml",
            "({id: '0', ok: true}), [:EDGE {weight: 4}], ({id: '1', ok: 'maybe'})",
            START
                + """
            <key id="d0" for="node" attr.name="ok" attr.type="boolean"/><key id="d1" for="node" attr.name="ok" attr.type="string"/>
            <key id="d2" for="edge" attr.name="weight" attr.type="long"/><graph edgedefault="undirected">
            <edge source="0" target="1"><data key="d2">4</data></edge>
            <node id="0"><data key="d0">True</data></node><node id="1"><data key="d1"><![CDATA[may]]>be</data></node></graph></graphml>"""),
        arguments(
            "gephi.graphml",
            "({id: 'a', label: 'Valjean', size: 10.0}), [:meets], ({id: 'b'})",
            START
                + """
            <key attr.name="label" attr.type="string" for="node" id="label"/><key attr.name="size" attr.type="float" for="node" id="size"/>
            <key attr.name="Edge Label" attr.type="string" for="edge" id="edgelabel"/><graph edgedefault="directed">
            <node id="a"><data key="label">Valjean</data><data key="size">10.0</data></node><node id="b"/>
            <edge source="a" target="b"><data key="edgelabel">meets</data></edge></graph></graphml>"""));
  }

  @ParameterizedTest
  @MethodSource("exports")
  void anExportIsRead(String name, String expected, String text) throws IOException {
    assertThat(edges(Files.writeString(folder.resolve(name), text))).containsExactly(expected);
  }

  static Stream<org.junit.jupiter.params.provider.Arguments> refused() {
    return Stream.of(
        arguments(
            "g.graphml",
            "entities are not read",
            "<!DOCTYPE graphml [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]>"
                + START
                + "<graph><node id='&b;'/></graph></graphml>"),
        arguments("g.graphml", "line 2", START + "<graph>\n<node id='a'>"),
        arguments(
            "g.graphml",
            "nest more than 100",
            START + "<graph>" + "<node id='a'><graph>".repeat(100_000)),
        arguments(
            "g.graphml",
            "longer than 8 MB",
            START + "<graph><node id='" + "a".repeat(9 << 20) + "'/>"),
        arguments(
            "g.graphml",
            "repeats that on line 1",
            START + "<graph><node id='a'/>\n<node id='a'/></graph></graphml>"),
        arguments("g.graphml", "several graphs", START + "<graph/><graph/></graphml>"),
        arguments("g.graphml", "<hyperedge>", START + "<graph><hyperedge/></graph></graphml>"),
        arguments(
            "g.graphml",
            "`1,5` in `w` is not of type double",
            START
                + "<key id='w' attr.type='double'/><graph><node id='a'><data key='w'>1,5</data></node></graph></graphml>"),
        arguments("g.json", "nesting depth", "{\"type\":\"node\",\"id\":" + "[".repeat(100_000)),
        arguments("g.parquet", "cut short", "PAR1\u0015 and no more"),
        arguments(
            "g.sql",
            "at most 200,000 words",
            "CREATE PROPERTY GRAPH g VERTEX TABLES ('t' (" + "a,".repeat(200_000)),
        arguments("g.sql", "a database's dump", "CREATE TABLE t (id int);"),
        arguments("neo4j.dump", "is a Neo4j dump", "DZV1(\u00b5/\u00fd"),
        arguments("data.db", "is an SQLite database", "SQLite format 3\0 and so on"),
        arguments("g.gexf", "Save it as GraphML", "<gexf/>"));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("refused")
  void aFileIsRefusedWithItsCause(String name, String cause, String text) throws IOException {
    Path file = Files.writeString(folder.resolve(name), text);
    assertThatThrownBy(() -> edges(file))
        .isInstanceOf(CypherException.class)
        .hasMessageContainingAll(name, cause);
  }

  @ParameterizedTest
  @CsvSource({
    "t.csv.gz, 'id', '\n'",
    "t.jsonl.gz, '{\"id\": \"', a",
    "t.graphml.gz, <graphml>, ' '",
    "t.graphml.gz, '<graphml><graph><node id=\"a\"><data key=\"k\">', a"
  })
  void aFileThatExpandsEnormouslyIsRefused(String name, String start, char filler)
      throws IOException {
    try (Writer out =
        new OutputStreamWriter(
            new GZIPOutputStream(Files.newOutputStream(folder.resolve(name))), UTF_8)) {
      out.write(start);
      String block = String.valueOf(filler).repeat(1 << 20);
      for (int i = 0; i < 250; i++) {
        out.write(block);
      }
    }
    Path mapping =
        Files.writeString(
            folder.resolve("g.sql"),
            "CREATE PROPERTY GRAPH g VERTEX TABLES ('" + name + "' KEY (id))");
    assertThatThrownBy(() -> edges(name.contains("graphml") ? folder.resolve(name) : mapping))
        .isInstanceOf(CypherException.class)
        .hasMessageFindingMatch("expands more than|longer than|is empty|does not start");
  }
}
