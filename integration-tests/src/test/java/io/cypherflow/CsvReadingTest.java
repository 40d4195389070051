package io.cypherflow;

import static io.cypherflow.Tables.rows;
import static io.cypherflow.Tables.testData;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plain and Neo4j CSV, and edge lists, as people save them. */
class CsvReadingTest {
  private static final String NODES =
      "id,label,name,zip,height,born\n1,P,Zoë,007,1.5,2001-02-23\n2,P,\"B, \"\"b\"\"\nb\",123,1250.25,\n";
  private static final List<String> CLEAN =
      List.of(
          "(:P {born: 2001-02-23, height: 1.5, id: 1, name: 'Zoë', zip: '007'}), [:k {w: 2}], (:P {height: 1250.25, id: 2, name: 'B, \"b\"\\nb', zip: '123'})");

  @TempDir Path folder;

  private GraphDataSource source(Path path) {
    return new GraphDataSource(path.toString(), Flink.COLLECTION.config());
  }

  private GraphDataSource withNodes(String nodes, Charset encoding) throws IOException {
    Files.writeString(folder.resolve("nodes.csv"), nodes, encoding);
    Files.writeString(folder.resolve("edges.csv"), "From;To;Type;W\r\n1;2;k;2\r\n");
    return source(folder);
  }

  private List<String> read(String nodes, Charset encoding) throws IOException {
    return rows(withNodes(nodes, encoding).getLogicalGraph(), "MATCH (a)-[r]->(b) RETURN a, r, b");
  }

  private static List<String> values(GraphDataSource source) {
    return rows(source.getLogicalGraph(), "MATCH (n) RETURN n.x ORDER BY n.id");
  }

  static Stream<String> spellings() {
    String semicolons = NODES.replace(',', ';').replace("B;", "B,");
    return Stream.of(
        NODES,
        "\uFEFF" + NODES.replace(",\n", ",\r\n").replace("23\n", "23\r"),
        "People, \"exported\"\n\n" + NODES.replace("23\n", "23\n,,,,,\n  \n"),
        NODES.replace("id,label,name,zip,height,born", "ID,LABEL,NAME,ZIP,HEIGHT,BORN"),
        NODES.replace("id,label,name,zip,height,born", "Id ,Label ,Name ,Zip ,Height ,Born "),
        "sep=;\n"
            + semicolons
                .replace("1.5", "1,5")
                .replace("1250.25", "1.250,25")
                .replace("2001-02-23", "23.02.2001"),
        semicolons
            .replace(';', '\t')
            .replace("1250.25", "1,250.25")
            .replace("2001-02-23", "2/23/2001"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSameGraph(String nodes) throws IOException {
    assertThat(read(nodes, UTF_8)).isEqualTo(CLEAN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM"})
  void aByteOrderMarkNamesTheEncoding(String encoding) throws IOException {
    assertThat(read(NODES, Charset.forName(encoding))).isEqualTo(CLEAN);
  }

  @ParameterizedTest
  @CsvSource({"windows-1250, Line 3", "UTF-16LE, Line 1"})
  void anotherEncodingIsNotGuessed(String name, String place) throws IOException {
    Charset encoding = Charset.forName(name);
    Files.writeString(folder.resolve("nodes.csv"), "id,x\n1,Oslo\n2,Łódź\n", encoding);
    GraphDataSource cities = source(folder);
    assertThatThrownBy(() -> values(cities))
        .hasMessageContainingAll(place, "nodes.csv", "--encoding");
    assertThat(values(cities.withEncoding(encoding))).containsExactlyInAnyOrder("'Oslo'", "'Łódź'");
  }

  @Test
  void whatIsAmbiguousNamesTheFlagThatSettlesIt() throws IOException {
    GraphDataSource numbers = withNodes("id;x\n1;1,234\n2;5\n", UTF_8);
    assertThatThrownBy(() -> values(numbers))
        .hasMessageContainingAll("nodes.csv", "`1,234`", "--decimal");
    assertThat(values(numbers.withDecimalMark(','))).containsExactly("1.234", "5.0");
    assertThat(values(numbers.withDecimalMark('.'))).containsExactly("1234", "5");

    GraphDataSource dates = withNodes("id,x\n1,01/02/2024\n", UTF_8);
    assertThatThrownBy(() -> values(dates)).hasMessageContaining("--dates");
    assertThat(values(dates.withDayFirst(true))).containsExactly("2024-02-01");
    assertThat(values(dates.withDayFirst(false))).containsExactly("2024-01-02");

    GraphDataSource mixed = withNodes("id,x\n1,Ã©\n2,é\n", StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> values(mixed)).hasMessageContainingAll("Line 3", "--encoding");
    assertThat(values(mixed.withEncoding(StandardCharsets.ISO_8859_1)))
        .containsExactly("'Ã©'", "'é'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          1 2.5 n/a                    # 1.0 2.5 null
          +4930 17                     # '+4930' '17'
          12345678901234567890123 1    # '12345678901234567890123' '1'
          192.168.100.200 10.100.100.1 # '192.168.100.200' '10.100.100.1'
          TRUE false                   # true false
          NA DE                        # 'NA' 'DE'
          2024-01-02T03:04:05Z         # 2024-01-02T03:04:05Z
          """)
  void aColumnHasOneTypeThatLosesNothing(String fields, String expected) throws IOException {
    String[] all = fields.split(" ");
    String nodes =
        IntStream.range(0, all.length)
            .mapToObj(i -> i + "," + all[i] + "\n")
            .collect(Collectors.joining("", "id,x\n", ""));
    assertThat(values(withNodes(nodes, UTF_8))).containsExactly(expected.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          id,x|1,a|2               # line 3 # it has 1 fields
          id,x|1,a,b               # line 2 # it has 3 fields
          id,x|1,"a                # line 2 # never closed
          id,x|,a                  # line 2 # id is empty
          id,x:int|1,one           # line 2 # is not of type int
          a:ID,b:ID|1,2 # header # several columns
          id,x,x|1,a,b             # header # two columns
          number,x|1,a             # lacks  # --delimiter
          id,label,x|1,P,2|Total,,2 # line 3 # totals
          """)
  void aBrokenFileNamesThePlaceAndTheCause(String lines, String place, String cause) {
    assertThatThrownBy(() -> values(withNodes(lines.replace('|', '\n'), UTF_8)))
        .hasMessageContainingAll("nodes.csv", place, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void aLargeFileIsSplitBetweenRecordsAndNeverInsideQuotes(String encoding) throws IOException {
    StringBuilder nodes = new StringBuilder("id,x\r\n");
    for (int i = 1; i <= 60_000; i++) {
      nodes.append(i).append(i % 7 == 0 ? ",5\" disk\r\n" : ",\"é\n0,\"\"no\"\"\r\n0,row\"\r\n");
    }
    Path file = Files.writeString(folder.resolve("nodes.csv"), nodes, Charset.forName(encoding));
    assertThat(
            rows(
                LogicalGraph.read(file.toString(), Flink.CLUSTER.config()),
                "MATCH (n) RETURN count(*), sum(n.id), count(DISTINCT n.x)"))
        .containsExactly("60000, 1800030000, 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '=',
      textBlock =
          """
          e.csv>from,to,source~1,2,web                                              = ({id: 1}), [:EDGE {source: 'web'}]
          e.tsv># exported~source\ttarget\ttype~1\t2\tk                             = ({id: 1}), [:k]
          tasks.csv>id,start,end~1,5,6 & links.csv/part-0.csv>src,dst~1,1           = ({end: 6, id: 1, start: 5}), [:EDGE]
          person.csv>id|age~1|5 & k.csv>src|dst~1|1 & metadata.csv>licence,CC0      = ({age: 5, id: 1}), [:EDGE]
          n.csv>Id,Label,timeset~1,Jean, & e.csv>Source,Target,Type,Label,timeset~1,1,Directed,, = ({id: 1, label: 'Jean'}), [:EDGE {type: 'Directed'}]
          n 05:13.csv>id~1 & e.csv>src,dst~1,1 & e.csv:Zone.Identifier>x            = ({id: 1}), [:EDGE]
          """)
  void lookalikesAreToldApart(String files, String row) throws IOException {
    for (String file : files.split(" & ")) {
      Path path = folder.resolve(file.split(">")[0]);
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.split(">")[1].replace('~', '\n'));
    }
    assertThat(rows(source(folder).getLogicalGraph(), "MATCH (a)-[r]->() RETURN a, r"))
        .containsExactly(row);
  }

  @Test
  void neo4jsImportFiles() {
    assertThat(
            rows(
                LogicalGraph.read(testData("neo4j"), Flink.CLUSTER.config()),
                "MATCH (a)-[r]->(m:Classic) RETURN a, r, m"))
        .containsExactly(
            "(:Actor {alive: false, name: 'Sean', personId: '2'}), [:ACTED_IN {role: 'Bond'}],"
                + " (:Movie:Classic {genres: ['Action'], movieId: '2', rating: 7.5, released: 1962-10-15, title: '007', year: 1962})");
  }

  @Test
  void aHeaderMayHaveAFileOfItsOwn() throws IOException {
    Files.writeString(folder.resolve("people_header.csv"), "id:ID{id-type:long},x\n");
    Files.writeString(folder.resolve("people_part1.csv"), "1,\"\"\n2,\n");
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("people_part2.csv.gz")))) {
      out.write("10,id\n".getBytes(UTF_8));
    }
    assertThat(values(source(folder))).containsExactly("''", "null", "'id'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '=',
      textBlock =
          """
          roads.txt = # Directed graph|# FromNodeId\tToNodeId\tWeight|1\t2\t0.5|2 3  4||1\t3\t7
          roads.csv = src,dst,weight|1,2,0.5|2,3,4|1,3,7
          """)
  void edgesAloneImplyTheirVertices(String name, String lines) throws Exception {
    Path file = Files.writeString(folder.resolve(name), lines.replace('|', '\n'));
    LogicalGraph graph = LogicalGraph.read(file.toString(), Flink.CLUSTER.config());
    assertThat(
            rows(
                graph,
                "MATCH p = ({id: 1})-[:EDGE*]->(b {id: 3}) RETURN reduce(sum = 0.0, r IN relationships(p) | sum + r.weight)"))
        .containsExactlyInAnyOrder("4.5", "7.0");
    assertThat(graph.getVertices().count()).isEqualTo(3);
  }
}
