package io.cypherflow.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.Driver;
import org.neo4j.driver.EagerResult;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.Value;
import org.neo4j.driver.Values;
import org.neo4j.driver.exceptions.AuthenticationException;
import org.neo4j.driver.exceptions.ClientException;
import org.neo4j.driver.summary.QueryType;
import org.neo4j.driver.summary.SummaryCounters;

/** Neo4j's Java driver is the judge of what the server says. */
class DriverTest {
  @TempDir static Path folder;
  private static TestServer server;
  private static Driver driver;

  @BeforeAll
  static void start() {
    server = new TestServer(folder);
    driver = server.driver();
    run("CREATE (:Person {name: 'Ann'})-[:KNOWS {since: 2020}]->(:Person:Admin {name: 'Bob'})");
  }

  @AfterAll
  static void stop() {
    driver.close();
    server.close();
  }

  private static EagerResult run(String statement) {
    return driver.executableQuery(statement).execute();
  }

  private static Value one(String statement) {
    return run(statement).records().get(0).get(0);
  }

  @Test
  void aRoutingDriverFindsTheServerAndItsAgent() {
    try (Driver routing = server.driver("neo4j", TestServer.PASSWORD)) {
      assertThat(routing.executableQuery("RETURN 1").execute().summary().server().agent())
          .isEqualTo("Neo4j/5.26.0 compatible (Cypherflow 1.2.3)");
    }
  }

  static Stream<Arguments> values() {
    return Stream.of(
        arguments(Values.value(Long.MIN_VALUE), "-9223372036854775808"),
        arguments(
            Values.value(List.of(-17, -16, 127, 128, 40_000, 1L << 31)),
            "[-17, -16, 127, 128, 40000, 2147483648]"),
        arguments(Values.value(-1.5), "-1.5"),
        arguments(Values.value("Łódź 😀"), "'Łódź 😀'"),
        arguments(
            Values.value("x".repeat(70_000)), "apoc.text.join([i IN range(1, 70000) | 'x'], '')"),
        arguments(Values.value(new byte[] {0, -1}), "fromHex('00ff')"),
        arguments(Values.value(Map.of("k", List.of(true, false))), "{k: [true, false]}"),
        arguments(Values.value(LocalDate.of(1815, 12, 10)), "date('1815-12-10')"),
        arguments(Values.value(LocalTime.of(1, 2, 3, 4)), "localtime('01:02:03.000000004')"),
        arguments(Values.value(OffsetTime.parse("01:02-05:30")), "time('01:02-05:30')"),
        arguments(
            Values.value(LocalDateTime.parse("1969-12-31T23:59:59.5")),
            "localdatetime('1969-12-31T23:59:59.5')"),
        arguments(
            Values.value(ZonedDateTime.parse("2020-01-01T10:00+02:00")),
            "datetime('2020-01-01T10:00+02:00')"),
        arguments(
            Values.value(ZonedDateTime.parse("2020-10-25T02:30+01:00[Europe/Berlin]")),
            "datetime('2020-10-25T02:30+01:00[Europe/Berlin]')"),
        arguments(
            Values.isoDuration(14, -3, -2, 500_000_000),
            "duration({months: 14, days: -3, milliseconds: -1500})"),
        arguments(Values.point(4326, 13.4, 52.5), "point({longitude: 13.4, latitude: 52.5})"),
        arguments(Values.point(9157, 1, 2, 3), "point({x: 1, y: 2, z: 3})"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("values")
  void aValueGoesBothWays(Value value, String literal) {
    assertThat(
            driver
                .executableQuery("RETURN $v = " + literal + ", " + literal)
                .withParameters(Map.of("v", value))
                .execute()
                .records()
                .get(0)
                .values())
        .containsExactly(Values.value(true), value);
  }

  @Test
  void aPathKnowsWhichWayItsEdgesGo() {
    List<Value> row =
        run("MATCH p = (b:Admin)<-[e]-(a) RETURN p, e, elementId(a)").records().get(0).values();
    org.neo4j.driver.types.Path path = row.get(0).asPath();
    assertThat(path.start().labels()).containsExactlyInAnyOrder("Person", "Admin");
    assertThat(path.end().elementId()).isEqualTo(row.get(2).asString());
    assertThat(List.of(path.relationships().iterator().next(), row.get(1).asRelationship()))
        .allSatisfy(
            edge ->
                assertThat(List.of(edge.startNodeElementId(), edge.type(), edge.asMap()))
                    .containsExactly(row.get(2).asString(), "KNOWS", Map.of("since", 2020L)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MATCH (n) RETURN n | READ_ONLY",
        "EXPLAIN CREATE (n) | WRITE_ONLY",
        "EXPLAIN MATCH (n) CALL (n) { SET n.x = 1 } RETURN n | READ_WRITE",
        "EXPLAIN MATCH (n) CALL apoc.refactor.mergeNodes([n]) YIELD node RETURN node | READ_WRITE",
        "EXPLAIN CREATE INDEX FOR (n:A) ON (n.k) | SCHEMA_WRITE"
      })
  void theSummaryHasTheTypeOfTheQuery(String statement, QueryType type) {
    assertThat(run(statement).summary().queryType()).isEqualTo(type);
  }

  @Test
  void mergingVerticesCountsOnlyWhatChangesInTheGraph() {
    run("CREATE (:Twin), (:Twin), (:Twin)");

    SummaryCounters counts =
        run("MATCH (n:Twin) WITH collect(n) AS all CALL apoc.refactor.mergeNodes(all) YIELD node DELETE node")
            .summary()
            .counters();

    assertThat(
            List.of(
                counts.nodesDeleted(),
                counts.relationshipsCreated(),
                counts.relationshipsDeleted(),
                counts.propertiesSet()))
        .containsExactly(3, 0, 0, 0);
  }

  @Test
  void theSummaryHasCountsPlansAndWarnings() {
    SummaryCounters counts =
        run("CREATE (a:Tmp {k: 1})-[e:T]->(b) WITH a, b DETACH DELETE a, b").summary().counters();
    assertThat(
            List.of(
                counts.nodesCreated(),
                counts.relationshipsCreated(),
                counts.nodesDeleted(),
                counts.propertiesSet()))
        .containsExactly(2, 1, 2, 1);
    assertThat(
            run("CREATE CONSTRAINT FOR (t:Tmp) REQUIRE t.k IS UNIQUE")
                .summary()
                .counters()
                .constraintsAdded())
        .isOne();
    EagerResult explained = run("EXPLAIN MATCH (p:Person) RETURN p.name");
    assertThat(explained.keys()).containsExactly("p.name");
    assertThat(explained.records()).isEmpty();
    assertThat(explained.summary().plan().arguments().get("string-representation").asString())
        .contains("Person");
    EagerResult profiled = run("PROFILE MATCH (p:Person) RETURN p.name");
    assertThat(profiled.records()).hasSize(2);
    assertThat(profiled.summary().hasProfile()).isTrue();
    assertThat(
            run("MATCH (p:person) RETURN p").summary().gqlStatusObjects().stream()
                .map(it -> it.statusDescription()))
        .anyMatch(text -> text.contains("no label `person`"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "RETURN | Statement.SyntaxError",
        "RETURN $missing | Statement.ParameterMissing",
        "UNWIND [1, 0] AS i RETURN 1 / i | Statement.ArithmeticError",
        "MATCH (p:Admin) DELETE p | Schema.ConstraintValidationFailed",
        "CALL no.such() | Procedure.ProcedureNotFound",
        "LOAD CSV FROM \"file:///x\" AS r RETURN r | Statement.UnsupportedOperationError",
        "CALL apoc.load.json(\"file:///x\") | Statement.UnsupportedOperationError"
      })
  void anErrorHasNeo4jsCodeAndLeavesTheConnectionUsable(String statement, String code) {
    try (Session session = driver.session()) {
      assertThatThrownBy(() -> session.run(statement, Map.of("secret", "s3cret")).consume())
          .isInstanceOfSatisfying(
              ClientException.class,
              e -> assertThat(e.code()).isEqualTo("Neo.ClientError." + code));
      assertThat(session.run("RETURN 7").single().get(0).asInt()).isEqualTo(7);
    }
    assertThat(server.log).anyMatch(line -> line.endsWith(code + ": " + statement));
  }

  @Test
  void neitherAParameterNorAPasswordIsLogged() {
    assertThatThrownBy(
            () ->
                driver
                    .executableQuery("RETURN date($p)")
                    .withParameters(Map.of("p", "s3cret"))
                    .execute())
        .hasMessageContaining("s3cret");
    try (Driver wrong = server.driver("bolt", "s3cret")) {
      assertThatThrownBy(wrong::verifyConnectivity).isInstanceOf(AuthenticationException.class);
    }
    assertThat(server.log)
        .anyMatch(line -> line.contains("password is wrong"))
        .noneMatch(line -> line.contains("s3cret"));
  }

  @Test
  void severalResultsOfATransactionStreamSideBySide() {
    try (Session session = driver.session(SessionConfig.builder().withFetchSize(100).build());
        Transaction transaction = session.beginTransaction()) {
      // The first is too large for a trial, so its rows wait in files.
      Result first = transaction.run("UNWIND range(1, 700000) AS i RETURN i ORDER BY i DESC");
      Result second = transaction.run("UNWIND range(1, 1000) AS i RETURN i");
      for (int i = 1; i <= 500; i++) {
        assertThat(first.next().get(0).asInt() + second.next().get(0).asInt()).isEqualTo(700_001);
      }
      first.consume();
      assertThat(second.list()).hasSize(500);
    }
  }

  @Test
  void whatClientsAskAtTheStartIsAnswered() {
    assertThat(one("CALL db.ping()").asBoolean()).isTrue();
    assertThat(one("CALL dbms.components() YIELD versions RETURN versions[0]").asString())
        .isEqualTo("5.26.0");
    assertThat(one("CALL db.info() YIELD name").asString()).isEqualTo("neo4j");
    assertThat(
            one("SHOW DATABASES YIELD name, currentStatus WHERE currentStatus = 'online'")
                .asString())
        .isEqualTo("neo4j");
    assertThat(
            one("CALL apoc.meta.schema({sample: 100})")
                .get("Admin")
                .get("relationships")
                .get("KNOWS")
                .get("direction")
                .asString())
        .isEqualTo("in");
    try (Session other = driver.session(SessionConfig.forDatabase("movies"))) {
      assertThatThrownBy(() -> other.run("RETURN 1").consume())
          .hasMessageContaining("no database 'movies'");
    }
  }
}
