package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.minicluster.Jobs;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.apache.flink.api.java.io.DiscardingOutputFormat;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a store holds, and what becomes of it when something goes wrong. */
class StoreTest {
  private static final String SMALL =
      "CREATE (:A {name: 'a', n: 1})-[:R {w: 0.5}]->(:B {name: 'b'})";
  private static final String EVERYTHING =
      "MATCH (a)-[r]->(b) MATCH (b)<-[s]-({n: 1}) WITH [a, b] AS ends, r, s UNWIND ends AS n RETURN n, r, s ORDER BY n.name";

  @TempDir Path folder;

  private static LogicalGraph read(String path) {
    return LogicalGraph.read(path, Flink.COLLECTION.config());
  }

  private static List<String> described(List<? extends EPGMElement> elements) {
    return elements.stream()
        .map(
            element -> {
              Map<String, String> properties = new TreeMap<>();
              element
                  .getProperties()
                  .forEach(
                      it ->
                          properties.put(
                              it.getKey(), HexFormat.of().formatHex(it.getValue().getRawBytes())));
              return element.getId()
                  + element.getLabel()
                  + properties
                  + (element instanceof EPGMGraphElement member
                      ? new TreeSet<>(member.getGraphIds())
                      : "")
                  + (element instanceof EPGMEdge edge
                      ? edge.getSourceId() + ">" + edge.getTargetId()
                      : "");
            })
        .sorted()
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void itHoldsAllThatGradoopCan(Flink flink) throws Exception {
    PropertyValue one = PropertyValue.create(1);
    List<Object> values =
        Arrays.asList(
            null,
            true,
            (short) -2,
            3,
            Long.MIN_VALUE,
            5.5f,
            Double.NaN,
            -0.0,
            "",
            "é\n",
            new BigDecimal("1.10"),
            GradoopId.get(),
            LocalDate.of(2024, 2, 29),
            LocalDate.of(-40_000, 1, 1),
            LocalTime.of(1, 2, 3, 4),
            LocalDateTime.of(1969, 1, 1, 0, 0, 0, 1000),
            LocalDateTime.of(2024, 1, 1, 0, 0, 0, 1),
            new ArrayList<>(),
            new ArrayList<>(List.of(one, PropertyValue.create("mixed"))),
            new ArrayList<>(List.of(PropertyValue.create(1L))),
            new HashSet<>(Set.of(one)),
            new HashMap<>(Map.of(one, one)));
    List<EPGMGraphHead> heads = new ArrayList<>();
    List<EPGMVertex> vertices = new ArrayList<>();
    List<EPGMEdge> edges = new ArrayList<>();
    for (Object value : values) {
      Properties properties = Properties.create();
      List.of("x", "_id", "a:b", "_index_x")
          .forEach(key -> properties.set(key, PropertyValue.create(value)));
      heads.add(new EPGMGraphHead(GradoopId.get(), heads.size() % 2 == 0 ? "G" : "", properties));
      GradoopIdSet graphs =
          GradoopIdSet.fromExisting(
              heads.stream().skip(1).limit(3).map(EPGMGraphHead::getId).toList());
      vertices.add(
          new EPGMVertex(
              GradoopId.get(),
              List.of("A", "A:B", "").get(vertices.size() % 3),
              properties,
              graphs));
      GradoopId near = vertices.get(vertices.size() / 2).getId();
      edges.add(
          new EPGMEdge(GradoopId.get(), "R", vertices.get(0).getId(), near, properties, graphs));
      edges.add(
          new EPGMEdge(GradoopId.get(), "noSource", GradoopId.get(), near, properties, graphs));
      edges.add(
          new EPGMEdge(GradoopId.get(), "noTarget", near, GradoopId.get(), properties, graphs));
    }
    GradoopFlinkConfig config = flink.config();
    String path = folder.resolve("store").toString();
    config
        .getGraphCollectionFactory()
        .fromCollections(heads, vertices, edges)
        .writeTo(new GraphDataSink(path, config));
    config.getExecutionEnvironment().execute();

    GraphCollection stored =
        new GraphDataSource(path, Flink.COLLECTION.config()).getGraphCollection();
    assertThat(described(stored.getGraphHeads().collect())).isEqualTo(described(heads));
    assertThat(described(stored.getVertices().collect())).isEqualTo(described(vertices));
    assertThat(described(stored.getEdges().collect())).isEqualTo(described(edges));
    assertThat(Tables.rows(read(path), "MATCH ()-[r]->() RETURN type(r), count(*)"))
        .containsExactly("'R', " + values.size());
  }

  @Test
  void itHoldsAllThatCypherCanAlsoThroughGradoopsOperators() {
    String script =
        "CREATE ({a: datetime('2024-03-31T02:30[Europe/Berlin]'), b: duration('P1M2DT3S'), c: [], d: [1, 'x', [2.5]], e: time('12:00+01:00')})";
    List<String> expected =
        Tables.rows(
            LogicalGraph.fromScript(script, Flink.COLLECTION.config()),
            "MATCH (n) RETURN properties(n)");
    String first = Stores.write(script, folder);
    assertThat(Tables.rows(read(first), "MATCH (n) RETURN properties(n)")).isEqualTo(expected);
    assertThat(
            Tables.rows(
                read(Stores.write(read(first).verify(), folder)), "MATCH (n) RETURN properties(n)"))
        .isEqualTo(expected);
  }

  @Test
  void anEmptyCollectionStaysEmpty() throws Exception {
    GradoopFlinkConfig config = Flink.COLLECTION.config();
    String path = folder.resolve("store").toString();
    LogicalGraph.fromScript(SMALL, config)
        .cypher("MATCH (n:None)")
        .writeTo(new GraphDataSink(path, config));
    config.getExecutionEnvironment().execute();
    assertThat(new GraphDataSource(path, config).getGraphCollection().getGraphHeads().collect())
        .isEmpty();
    assertThat(Tables.rows(read(path), "OPTIONAL MATCH (a)-->(b) RETURN count(a), count(*)"))
        .containsExactly("0, 1");
  }

  @Test
  void graphResultsAndGradoopsOperatorsReadIt() throws Exception {
    String path = Stores.write(SMALL, folder);
    assertThat(Graphs.contents(read(path).cypher("MATCH (:A)-->()"))).containsExactly(":R a b");
    assertThat(
            Tables.rows(
                read(path).vertexInducedSubgraph(it -> it.getLabel().equals("B")),
                "MATCH (n) RETURN n.name"))
        .containsExactly("'b'");
  }

  @ParameterizedTest
  @EnumSource(GraphDataSink.Format.class)
  void aStoreReplacesAnyFormatAndNoOtherReplacesIt(GraphDataSink.Format format) throws Exception {
    String path = folder.resolve("graph").toString();
    for (GraphDataSink.Format written : List.of(format, format, GraphDataSink.Format.STORE)) {
      GradoopFlinkConfig config = Flink.COLLECTION.config();
      LogicalGraph.fromScript("CREATE ({name: '" + written + "'})", config)
          .writeTo(new GraphDataSink(path, config).withFormat(written), true);
      config.getExecutionEnvironment().execute();
      assertThat(Tables.rows(read(path), "MATCH (n) RETURN n.name"))
          .containsExactly("'" + written + "'");
    }
    GradoopFlinkConfig config = Flink.COLLECTION.config();
    GraphDataSink other = new GraphDataSink(path, config).withFormat(GraphDataSink.Format.GRADOOP);
    assertThatThrownBy(() -> LogicalGraph.fromScript(SMALL, config).writeTo(other, true))
        .hasMessageContaining("would cost all its versions");
    assertThat(folder.toFile().list()).containsExactly("graph");
  }

  /** Gives the environment whose next job writes it. */
  private static ExecutionEnvironment overwrite(String path, String script, boolean allowed)
      throws IOException {
    GradoopFlinkConfig config = Flink.COLLECTION.config();
    LogicalGraph.fromScript(script, config).writeTo(new GraphDataSink(path, config), allowed);
    return config.getExecutionEnvironment();
  }

  @Test
  void ofTwoWritersTheSecondFailsAndAReaderKeepsItsVersion() throws Exception {
    String path = Stores.write("CREATE ({name: 'old'})", folder);
    assertThatThrownBy(() -> overwrite(path, SMALL, false)).hasMessageContaining("already exists");
    LogicalGraph reader = read(path);
    ExecutionEnvironment first = overwrite(path, "CREATE ({name: 'first'})", true);
    ExecutionEnvironment second = overwrite(path, "CREATE ({name: 'second'})", true);
    first.execute();
    assertThatThrownBy(second::execute)
        .hasMessageContaining("Another writer has published version 2");
    assertThat(Tables.rows(read(path), "MATCH (n) RETURN n.name")).containsExactly("'first'");
    assertThat(Tables.rows(reader, "MATCH (n) RETURN n.name")).containsExactly("'old'");
    assertThat(Path.of(path, "data").toFile().list()).hasSize(2);
  }

  @Test
  void aJobThatFailsLeavesTheOldVersionAndTheNextClearsUp() throws Exception {
    String path = Stores.write("CREATE ({name: 'old'})", folder);
    GradoopFlinkConfig config = Flink.CLUSTER.config();
    LogicalGraph.fromScript(SMALL, config).writeTo(new GraphDataSink(path, config), true);
    ExecutionEnvironment failing = config.getExecutionEnvironment();
    failing
        .fromElements(0)
        .map(zero -> 1 / zero)
        .returns(Integer.class)
        .output(new DiscardingOutputFormat<>());
    assertThatThrownBy(failing::execute).hasRootCauseInstanceOf(ArithmeticException.class);
    assertThat(Tables.rows(read(path), "MATCH (n) RETURN n.name")).containsExactly("'old'");
    overwrite(path, "CREATE ({name: 'new'})", true).execute();
    assertThat(Tables.rows(read(path), "MATCH (n) RETURN n.name")).containsExactly("'new'");
    assertThat(Path.of(path, "data").toFile().list()).hasSize(2);
  }

  @Test
  void damageAnywhereGivesTheRightAnswerOrNamesTheFile() throws Exception {
    String path = Stores.write(SMALL, folder);
    List<String> right = Tables.rows(read(path), EVERYTHING);
    assertThat(right).hasSize(2);
    long time = 0;
    List<Path> files;
    try (Stream<Path> all = Files.walk(Path.of(path))) {
      files =
          all.filter(Files::isRegularFile)
              .filter(file -> !file.getFileName().toString().matches("heads.*|committed"))
              .toList();
    }
    for (Path file : files) {
      byte[] whole = Files.readAllBytes(file);
      int noticed = 0;
      for (int at = -1; at < whole.length; at += 1 + whole.length / 60) {
        byte[] damaged = at < 0 ? Arrays.copyOf(whole, whole.length - 1) : whole.clone();
        damaged[Math.max(0, at)] ^= 4;
        Files.setLastModifiedTime(Files.write(file, damaged), FileTime.fromMillis(++time));
        try {
          assertThat(Tables.rows(read(path), EVERYTHING)).as("%s at %d", file, at).isEqualTo(right);
        } catch (CypherException e) {
          assertThat(e).hasMessageContaining(file + " is damaged");
          noticed++;
        }
      }
      assertThat(noticed).as(file.toString()).isGreaterThan(10);
      Files.write(file, whole);
    }
  }

  @Test
  void aMissingFileALaterFormatAndAnUnfinishedStoreAreNamed() throws Exception {
    String path = Stores.write(SMALL, folder);
    LogicalGraph opened = read(path);
    Path edges;
    try (Stream<Path> all = Files.walk(Path.of(path))) {
      edges =
          all.filter(file -> file.getFileName().toString().startsWith("out-"))
              .findFirst()
              .orElseThrow();
    }
    Files.delete(edges);
    assertThatThrownBy(() -> Tables.rows(read(path), EVERYTHING))
        .hasMessageContaining(edges + " is missing");
    Path manifest = Path.of(path, "cypherflow-versions", "1.json");
    Files.writeString(
        manifest,
        Files.readString(manifest).replace("\"formatVersion\" : 2", "\"formatVersion\" : 20"));
    assertThatThrownBy(() -> read(path)).hasMessageContaining(manifest + " has format version 20");
    Files.delete(manifest);
    assertThatThrownBy(() -> read(path)).hasMessageContaining(manifest + " is missing");
    assertThatThrownBy(() -> overwrite(path, "CREATE ()", true))
        .hasMessageContaining(" is missing");
    Files.move(edges.resolveSibling("committed"), edges.resolveSibling("started"));
    assertThatThrownBy(() -> read(path)).hasMessageContaining("has no version");
    overwrite(path, "CREATE ()", false).execute();
    assertThatThrownBy(() -> Tables.rows(opened, EVERYTHING))
        .hasMessageContaining("replaced since it was opened");
    assertThat(Tables.rows(read(path), "MATCH (n) RETURN count(*)")).containsExactly("1");
  }

  @Test
  void aFileThatIsCutShortWhileItIsMappedFailsOnlyTheQuery() throws Exception {
    String path =
        Stores.write("UNWIND range(1, 20000) AS i CREATE ({text: 'number ' + i})", folder);
    CypherOptions cutting =
        CypherOptions.defaults()
            .withFunction(
                "cut",
                1,
                arguments ->
                    Jobs.run(
                        () -> {
                          try (Stream<Path> all = Files.walk(Path.of(path))) {
                            for (Path file :
                                all.filter(it -> it.toString().contains("vertices-")).toList()) {
                              Files.write(file, new byte[0]);
                            }
                          }
                          return true;
                        }));
    LogicalGraph graph = LogicalGraph.read(path, Flink.CLUSTER.config());
    assertThatThrownBy(
            () ->
                graph.cypherTable("MATCH (n) WHERE cut(n.text) RETURN count(*)", cutting).collect())
        .isInstanceOf(CypherException.class)
        .hasMessageMatching("(?s).*(cut short|is damaged).*");
  }
}
