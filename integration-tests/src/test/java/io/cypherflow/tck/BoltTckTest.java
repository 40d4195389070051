package io.cypherflow.tck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.CypherDuration;
import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.server.TestServer;
import io.cypherflow.syntax.Script;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.exceptions.ClientException;
import org.neo4j.driver.types.IsoDuration;
import org.neo4j.driver.types.Node;
import org.neo4j.driver.types.Relationship;

/** The TCK's scenarios through Neo4j's Java driver. Each is a transaction that is rolled back. */
class BoltTckTest {
  @TempDir Path folder;

  @Test
  void everyEighthScenarioPasses() throws Exception {
    check(8);
  }

  @Test
  @Tag("slow")
  void allScenariosPass() throws Exception {
    check(1);
  }

  /** A client cannot add procedures, so the scenarios that define one are left out. */
  private void check(int step) throws Exception {
    Set<String> listed = TckTest.listedFailures();
    List<Scenario> scenarios =
        Scenario.all().stream()
            .filter(it -> it.procedures().isEmpty() && !listed.contains(it.name()))
            .toList();
    List<String> failures = new ArrayList<>();
    try (TestServer server = new TestServer(folder);
        Driver driver = server.driver();
        Session session = driver.session()) {
      for (int i = 0; i < scenarios.size(); i += step) {
        Scenario scenario = scenarios.get(i);
        try (Transaction transaction = session.beginTransaction()) {
          Script.split(scenario.setUp()).forEach(entry -> transaction.run(entry.text()).consume());
          run(scenario, transaction);
        } catch (AssertionError | RuntimeException e) {
          failures.add(scenario.name() + "\n" + scenario.query() + "\n=> " + e);
        }
      }
    }
    System.out.printf(
        "TCK over Bolt: %d of %d scenarios fail%n", failures.size(), scenarios.size() / step);
    assertThat(scenarios).hasSizeGreaterThan(3700);
    assertThat(String.join("\n\n", failures)).isEmpty();
  }

  private static void run(Scenario scenario, Transaction transaction) {
    Matcher error = TckTest.ERROR.matcher(scenario.outcome());
    if (error.matches()) {
      // Neo4j has one code for both kinds of a constraint's failure.
      assertThatThrownBy(() -> transaction.run(scenario.query(), scenario.parameterValues()).list())
          .isInstanceOfSatisfying(
              ClientException.class,
              e ->
                  assertThat(e.code())
                      .contains(
                          error
                              .group(1)
                              .replace("Verification", "Validation")
                              .replace("ProcedureError", "Procedure")));
      return;
    }
    Result result = transaction.run(scenario.query(), scenario.parameterValues());
    TckTest.checkRows(
        scenario,
        result.keys(),
        result.list(row -> row.values().stream().map(value -> ours(value.asObject())).toList()));
    if (scenario.control() != null) {
      run(scenario.control(), transaction);
    }
  }

  /** A driver's value as the engine's. */
  private static Object ours(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(BoltTckTest::ours).toList();
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, Object> map = new HashMap<>();
      entries.forEach((key, item) -> map.put(key, ours(item)));
      return map;
    } else if (value instanceof Node node) {
      return new Vertex(
          id(node.elementId()),
          all(node.labels(), String.class),
          io.cypherflow.values.Values.map(ours(node.asMap())));
    } else if (value instanceof Relationship edge) {
      return new Edge(
          id(edge.elementId()),
          edge.type(),
          new Vertex(id(edge.startNodeElementId())),
          new Vertex(id(edge.endNodeElementId())),
          io.cypherflow.values.Values.map(ours(edge.asMap())));
    } else if (value instanceof org.neo4j.driver.types.Path path) {
      return new GraphPath(all(path.nodes(), Vertex.class), all(path.relationships(), Edge.class));
    }
    return value instanceof IsoDuration time
        ? new CypherDuration(
            time.months(), time.days(), Duration.ofSeconds(time.seconds(), time.nanoseconds()))
        : value;
  }

  private static <T> List<T> all(Iterable<?> items, Class<T> type) {
    return StreamSupport.stream(items.spliterator(), false)
        .map(BoltTckTest::ours)
        .map(type::cast)
        .toList();
  }

  private static ElementId id(String text) {
    return new ElementId(
        HexFormat.fromHexDigitsToLong(text, 0, 16), HexFormat.fromHexDigits(text, 16, 24));
  }
}
