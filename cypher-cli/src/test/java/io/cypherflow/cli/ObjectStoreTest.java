package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.cypherflow.CypherException;
import io.cypherflow.GraphDataSink;
import io.cypherflow.GraphStore;
import io.cypherflow.LogicalGraph;
import io.cypherflow.files.SimulatedObjectStore;
import io.cypherflow.files.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.flink.api.java.CollectionEnvironment;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of output on a file system with S3's rules, while its requests fail in turn. */
class ObjectStoreTest {
  private static final String OLD = "CREATE (:A {v: 'old'})-[:R]->(:B {v: 'old'}), (:C {v: 'old'})";
  private static final String NEW = "CREATE (:A {v: 'new'}), (:D {v: 'new'})";
  private static final List<String> OLD_ROWS = List.of("'old', 3");
  private static final List<String> NEW_ROWS = List.of("'new', 2");

  private static void save(SimulatedObjectStore bucket, String script, GraphDataSink.Format format)
      throws Exception {
    GradoopFlinkConfig config = GradoopFlinkConfig.createConfig(new CollectionEnvironment());
    LogicalGraph.fromScript(script, config)
        .writeTo(
            new GraphDataSink(bucket.path("g/out").toString(), config).withFormat(format), true);
    config.getExecutionEnvironment().execute();
  }

  /** Nothing if no graph can be opened there. */
  private static List<String> read(SimulatedObjectStore bucket) {
    LogicalGraph graph;
    try {
      graph =
          LogicalGraph.read(
              bucket.path("g/out").toString(),
              GradoopFlinkConfig.createConfig(new CollectionEnvironment()));
    } catch (CypherException e) {
      assertThat(e).hasMessageMatching(".*(does not exist|has no version).*");
      return List.of();
    }
    return graph.cypherTable("MATCH (n) RETURN n.v AS v, count(*) AS n").collect().stream()
        .map(row -> "'" + row.get("v") + "', " + row.get("n"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"STORE, true", "STORE, false", "GRADOOP, true", "GRAPHML, true"})
  void aFailedChangeLeavesTheOldGraphOrTheNewOne(GraphDataSink.Format format, boolean replaces)
      throws Exception {
    failInTurn(format, replaces, false);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(GraphDataSink.Format.class)
  void soDoesAnyOtherRequest(GraphDataSink.Format format) throws Exception {
    failInTurn(format, true, true);
    failInTurn(format, false, true);
  }

  private static void failInTurn(GraphDataSink.Format format, boolean replaces, boolean everyRead)
      throws Exception {
    SimulatedObjectStore before = new SimulatedObjectStore();
    if (replaces) {
      save(before, OLD, format);
    }
    SimulatedObjectStore clean = before.copy();
    List<Integer> requests = new ArrayList<>();
    clean.watch(
        (request, done) -> {
          if (done
              && (everyRead
                  || request.verb().matches("PUT|COPY|DELETE")
                  || request.number() % 17 == 0)) {
            requests.add(request.number());
          }
        });
    save(clean, NEW, format);
    clean.heal();
    assertThat(read(clean)).isEqualTo(NEW_ROWS);
    assertThat(clean.keys()).noneMatch(key -> key.contains("/."));
    for (SimulatedObjectStore.Fault fault : SimulatedObjectStore.Fault.values()) {
      for (int request : requests) {
        SimulatedObjectStore bucket = before.copy();
        bucket.watch(fault.at(request));
        Throwable failure = catchThrowable(() -> save(bucket, NEW, format));
        bucket.heal();
        assertThat(read(bucket))
            .as("%s at request %d: %s", fault, request, failure)
            .isIn(NEW_ROWS, failure == null ? NEW_ROWS : replaces ? OLD_ROWS : List.of());
        if (fault == SimulatedObjectStore.Fault.OUTAGE) {
          save(bucket, "CREATE (:E {v: 'next'})", format);
          assertThat(read(bucket)).containsExactly("'next', 1");
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFailedDeltaOrCompactionLeavesAWholeVersion(boolean compacts) throws Exception {
    SimulatedObjectStore before = new SimulatedObjectStore();
    save(before, "CREATE ({v: 'base'})-[:R]->({v: 'base'})", GraphDataSink.Format.STORE);
    add(before, "delta");
    List<String> old = read(before);
    Consumer<SimulatedObjectStore> step =
        bucket -> {
          if (compacts) {
            versionsOf(bucket).compact();
          } else {
            assertThat(add(bucket, "next")).isTrue();
          }
        };
    SimulatedObjectStore clean = before.copy();
    List<Integer> changes = new ArrayList<>();
    clean.watch(
        (request, done) -> {
          if (done && request.verb().matches("PUT|COPY|DELETE")) {
            changes.add(request.number());
          }
        });
    step.accept(clean);
    clean.heal();
    assertThat(versionsOf(clean).versions())
        .map(GraphStore.Version::deltas)
        .containsExactly(0, 1, compacts ? 0 : 1);

    for (SimulatedObjectStore.Fault fault : SimulatedObjectStore.Fault.values()) {
      for (int request : changes) {
        SimulatedObjectStore bucket = before.copy();
        bucket.watch(fault.at(request));
        Throwable failure = catchThrowable(() -> step.accept(bucket));
        bucket.heal();
        boolean saved = versionsOf(bucket).versions().size() == 3;
        assertThat(saved || failure != null).as("%s at request %d", fault, request).isTrue();
        versionsOf(bucket).prune(1);
        assertThat(read(bucket))
            .as("%s at request %d: %s", fault, request, failure)
            .hasSameElementsAs(saved ? read(clean) : old);
      }
    }
  }

  private static GraphStore versionsOf(SimulatedObjectStore bucket) {
    return GraphStore.at(
        bucket.path("g/out").toString(),
        GradoopFlinkConfig.createConfig(new CollectionEnvironment()));
  }

  @Test
  void ofTwoWritersOfAStoreNoneIsLost() throws Exception {
    SimulatedObjectStore before = new SimulatedObjectStore();
    save(before, "CREATE ({v: 'base'})", GraphDataSink.Format.STORE);
    SimulatedObjectStore alone = before.copy();
    assertThat(add(alone, "first")).isTrue();
    for (int request = alone.heal(); request > 0; request--) {
      SimulatedObjectStore bucket = before.copy();
      List<String> expected = new ArrayList<>(List.of("'base', 1"));
      int pause = request;
      bucket.watch(
          (next, done) -> {
            // The two share a thread, and so cannot be inside one chunk's reader at once.
            boolean readsChunk = next.verb().equals("GET") && next.key().endsWith(".arrow");
            if (next.number() == pause && !done && !readsChunk && add(bucket, "second")) {
              expected.add("'second', 1");
            }
          });
      if (add(bucket, "first")) {
        expected.add("'first', 1");
      }
      bucket.heal();
      assertThat(read(bucket))
          .as("at request %d", request)
          .hasSizeGreaterThan(1)
          .hasSameElementsAs(expected);
    }
  }

  /** Tells whether it was saved. */
  private static boolean add(SimulatedObjectStore bucket, String value) {
    GradoopFlinkConfig config = GradoopFlinkConfig.createConfig(new CollectionEnvironment());
    String path = bucket.path("g/out").toString();
    try {
      LogicalGraph.read(path, config)
          .update("CREATE ({v: '" + value + "'})")
          .writeTo(new GraphDataSink(path, config), true);
      config.getExecutionEnvironment().execute();
      return true;
    } catch (Exception e) {
      assertThat(e).hasStackTraceContaining("Another writer");
      return false;
    }
  }

  @Test
  void aWriterThatIsSlowToEndDeletesNothingOfALaterVersion() {
    SimulatedObjectStore bucket = new SimulatedObjectStore();
    Object store = bucket.path("g/out");
    AtomicBoolean overtaken = new AtomicBoolean();
    bucket.watch(
        (request, done) -> {
          if (done && request.verb().equals("COPY") && !overtaken.getAndSet(true)) {
            Outcome.ok(
                "query",
                "--graph",
                store,
                "--save",
                store,
                "--overwrite",
                "MATCH (n:C) SET n.w = 1");
            Outcome.ok("versions", "--graph", store, "--keep", 1);
          }
        });
    Outcome.of("", "query", "--graph", "empty", "--save", store, OLD);
    assertThat(overtaken).isTrue();
    assertThat(read(bucket)).isEqualTo(OLD_ROWS);
  }

  @ParameterizedTest
  @CsvSource({"parquet, t.parquet", "parquet, t/", "csv, t/", "csv, t.csv"})
  void aTableIsWrittenAndReplacedThere(String format, String name) {
    SimulatedObjectStore bucket = new SimulatedObjectStore();
    for (int rows : List.of(5, 0, 3)) {
      String output = bucket.path("g") + "/" + name;
      Outcome.ok(
          "query",
          "--format",
          format,
          "--output",
          output,
          "--overwrite",
          "UNWIND range(1, " + rows + ") AS id RETURN id");
    }
    Storage.change(
        bucket.path("g/g.sql"),
        () ->
            Storage.write(
                bucket.path("g/g.sql"),
                ("CREATE PROPERTY GRAPH g VERTEX TABLES ('" + name + "' AS T KEY (id))")
                    .getBytes(UTF_8)));
    assertThat(Outcome.rows(bucket.path("g/g.sql"), "MATCH (n) RETURN sum(n.id)"))
        .containsExactly("6");
    assertThat(bucket.keys()).noneMatch(key -> key.contains("/."));
  }

  @Test
  void ofTwoWritersOfAnExportOneIsThereWhole() throws Exception {
    SimulatedObjectStore before = new SimulatedObjectStore();
    save(before, OLD, GraphDataSink.Format.NEO4J_CSV);
    SimulatedObjectStore alone = before.copy();
    save(alone, OLD, GraphDataSink.Format.NEO4J_CSV);
    for (int request = alone.heal(); request > 0; request--) {
      SimulatedObjectStore bucket = before.copy();
      AtomicBoolean second = new AtomicBoolean();
      int pause = request;
      bucket.watch(
          (next, done) -> {
            if (next.number() == pause && !done && next.verb().matches("PUT|COPY|DELETE")) {
              second.set(
                  catchThrowable(() -> save(bucket, NEW, GraphDataSink.Format.NEO4J_CSV)) == null);
            }
          });
      boolean first =
          catchThrowable(() -> save(bucket, OLD, GraphDataSink.Format.NEO4J_CSV)) == null;
      bucket.heal();
      assertThat(first || second.get()).isTrue();
      List<String> found = read(bucket);
      assertThat(found)
          .as("at request %d", request)
          .isIn(first ? OLD_ROWS : NEW_ROWS, second.get() ? NEW_ROWS : OLD_ROWS);
      // Other programs do not follow a redirect.
      Storage.delete(bucket.path("g/.out.redirect"));
      assertThat(read(bucket)).as("in place, at request %d", request).isEqualTo(found);
    }
  }
}
