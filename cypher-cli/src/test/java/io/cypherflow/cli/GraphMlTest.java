package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** TinkerPop reads the GraphML that we write, and writes some for us. */
class GraphMlTest {
  private static final String SCRIPT =
      "CREATE (:Person:Admin {name: 'A <&\"\\r\\n😀', age: 30, tags: ['x', 'y']})-[:knows {weight: 0.5, sure: true}]->(:Person {name: '', age: 'old'}), ()";
  private static final String ALL = "MATCH (a) OPTIONAL MATCH (a)-[e]->(b) RETURN a, e, b";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatWeWriteIsReadBackByOthersAndByUs(boolean converted) throws IOException {
    Path script = Files.writeString(folder.resolve("g.cypher"), SCRIPT);
    Path file = folder.resolve("g.graphml");
    Outcome.ok(
        converted
            ? new Object[] {"convert", "--graph", script, "--to", "graphml", "--output", file}
            : new Object[] {
              "query", "--graph", script, "--format", "graphml", "--output", file, ALL
            });

    try (TinkerGraph other = TinkerGraph.open();
        InputStream in = Files.newInputStream(file)) {
      org.apache.tinkerpop.gremlin.structure.io.graphml.GraphMLReader.build()
          .create()
          .readGraph(in, other);
      org.apache.tinkerpop.gremlin.structure.Edge edge = other.edges().next();
      assertThat(other.vertices()).toIterable().hasSize(3);
      assertThat(
              List.<Object>of(
                  edge.label(),
                  edge.value("weight"),
                  edge.value("sure"),
                  edge.outVertex().value("name"),
                  edge.outVertex().value("age"),
                  edge.inVertex().value("age"),
                  edge.inVertex().label()))
          .containsExactly("knows", 0.5, true, "A <&\"\r\n😀", 30L, "old", "Person");
    }
    assertThat(Outcome.rows(file, ALL + ", id(a)"))
        .containsExactlyInAnyOrderElementsOf(Outcome.rows(script, ALL + ", id(a)"));
  }

  @Test
  void tinkerPopsOwnGraphIsRead() throws IOException {
    Path file = folder.resolve("modern.xml");
    try (OutputStream out = Files.newOutputStream(file)) {
      org.apache.tinkerpop.gremlin.structure.io.graphml.GraphMLWriter.build()
          .create()
          .writeGraph(
              out, org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerFactory.createModern());
    }
    assertThat(Outcome.rows(file, "MATCH (a:person {name: 'peter'})-[e]->(b) RETURN a.age, e, b"))
        .containsExactly(
            "35, [:created {weight: 0.2}], (:software {id: '3', lang: 'java', name: 'lop'})");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "RETURN 1 | has none",
        "CREATE (n {d: date()}) RETURN n | --lossy",
        "CREATE (n {labelV: 1}) RETURN n | read as the label",
        "CREATE (n {s: \"\\u0001\"}) RETURN n | U+0001"
      })
  void whatItCannotHoldIsRefused(String query, String cause) {
    assertThat(
            Outcome.failure(
                "query", "--format", "graphml", "--output", folder.resolve("g.graphml"), query))
        .contains(cause);
    assertThat(folder).isEmptyDirectory();
  }
}
