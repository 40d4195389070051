package io.cypherflow.tck;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.CypherException;
import io.cypherflow.CypherOptions;
import io.cypherflow.CypherTable;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Stores;
import io.cypherflow.Tuning;
import io.cypherflow.UpdateResult;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the openCypher TCK through the engine. {@code tck-failures.txt} lists what does not pass.
 */
class TckTest {
  /** Only the scenarios whose names start so are run, as with {@code -Dscenario='Match1 [3]'}. */
  private static final String WANTED = System.getProperty("scenario", "");

  static final Pattern ERROR = Pattern.compile("an? (\\w+) should be raised at (.*?):.*");

  private static final Map<String, String> STORES = new HashMap<>();
  @TempDir static Path folder;
  private static List<Scenario> scenarios;

  @BeforeAll
  static void readScenarios() throws Exception {
    scenarios = Scenario.all();
    assertThat(scenarios.stream().anyMatch(TckTest::isWanted))
        .as("a scenario named " + WANTED)
        .isTrue();
  }

  private static boolean isWanted(Scenario scenario) {
    return scenario.name().startsWith(WANTED);
  }

  @Test
  void readOnlyScenariosPassInTheCollectionEnvironment() throws IOException {
    List<Scenario> reading = scenarios.stream().filter(scenario -> !scenario.writes()).toList();
    assertThat(reading).hasSizeGreaterThan(3400);
    check(reading, Flink.COLLECTION);
  }

  @Test
  void scenariosThatWritePassInTheCollectionEnvironment() throws IOException {
    List<Scenario> writing = scenarios.stream().filter(Scenario::writes).toList();
    assertThat(writing).hasSizeGreaterThan(250);
    check(writing, Flink.COLLECTION);
  }

  /** Each starts hundreds of tasks, so all of them are left to the slow test. */
  @Test
  void everyFourthScenarioThatWritesPassesOnTheMiniCluster() throws IOException {
    List<Scenario> writing = scenarios.stream().filter(Scenario::writes).toList();
    check(
        IntStream.range(0, writing.size() / 4).mapToObj(i -> writing.get(4 * i)).toList(),
        Flink.CLUSTER);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void scenariosWithAGraphPassOnAStore(boolean partitioned) throws IOException {
    CypherOptions options =
        partitioned ? Stores.partitioned(CypherOptions.defaults()) : CypherOptions.defaults();
    check(
        scenarios.stream().filter(scenario -> !scenario.setUp().isEmpty()).toList(),
        partitioned ? "a partitioned store" : "a store",
        script ->
            LogicalGraph.read(
                STORES.computeIfAbsent(script, unused -> Stores.write(script, folder)),
                Tuning.collectionPlannedFor(3)),
        options);
  }

  @Test
  @Tag("slow")
  void scenariosThatWriteOrHaveAGraphPassOnTheMiniCluster() throws IOException {
    check(
        scenarios.stream()
            .filter(scenario -> !scenario.setUp().isEmpty() || scenario.writes())
            .toList(),
        Flink.CLUSTER);
  }

  private static void check(List<Scenario> chosen, Flink flink) throws IOException {
    check(
        chosen,
        flink.name(),
        script -> LogicalGraph.fromScript(script, flink.config()),
        CypherOptions.defaults());
  }

  private static void check(
      List<Scenario> candidates,
      String where,
      Function<String, LogicalGraph> graphs,
      CypherOptions options)
      throws IOException {
    List<Scenario> chosen = candidates.stream().filter(TckTest::isWanted).toList();
    Set<String> listed = listedFailures();
    assertThat(scenarios.stream().map(Scenario::name).toList()).containsAll(listed);
    List<String> surprises = new ArrayList<>();
    int failed = 0;
    for (Scenario scenario : chosen) {
      try {
        run(scenario, graphs.apply(scenario.setUp()), options);
        if (listed.contains(scenario.name())) {
          surprises.add(scenario.name() + " passes, but is listed as failing");
        }
      } catch (AssertionError | RuntimeException e) {
        failed++;
        if (!listed.contains(scenario.name())) {
          surprises.add(scenario.name() + "\n" + scenario.query() + "\n=> " + e);
        }
      }
    }
    System.out.printf(
        "TCK on %s: %d of %d scenarios pass%n", where, chosen.size() - failed, chosen.size());
    assertThat(String.join("\n\n", surprises)).isEmpty();
    assertThat(failed).isLessThanOrEqualTo(chosen.size() / 100);
  }

  static Set<String> listedFailures() throws IOException {
    try (InputStream in = TckTest.class.getResourceAsStream("/tck-failures.txt")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .collect(Collectors.toSet());
    }
  }

  /** Adds the scenario's procedures. Each is a table, whose first columns are its inputs. */
  private static CypherOptions withProcedures(Scenario scenario, CypherOptions base) {
    CypherOptions options = base;
    for (var procedure : scenario.procedures().entrySet()) {
      List<List<Object>> rows =
          procedure.getValue().stream()
              .skip(1)
              .map(row -> row.stream().map(TckValues::parse).toList())
              .toList();
      options =
          options.withProcedure(
              procedure.getKey(),
              arguments ->
                  rows.stream()
                      .filter(row -> row.subList(0, arguments.size()).equals(arguments))
                      .map(row -> row.subList(arguments.size(), row.size()))
                      .toList());
    }
    return options;
  }

  private static void run(Scenario scenario, LogicalGraph graph, CypherOptions base) {
    CypherOptions options = withProcedures(scenario, base);
    Map<String, Object> parameters = scenario.parameterValues();
    UpdateResult[] update = {null};
    Supplier<CypherTable> compile =
        () -> {
          if (!scenario.writes()) {
            return graph.cypherTable(scenario.query(), options.withParameters(parameters));
          }
          update[0] = graph.updateWithResult(scenario.query(), options.withParameters(parameters));
          return update[0].table();
        };

    Matcher error = ERROR.matcher(scenario.outcome());
    if (error.matches()) {
      Runnable attempt =
          error.group(2).equals("compile time") ? compile::get : () -> compile.get().collect();
      assertThatThrownBy(attempt::run)
          .isInstanceOfSatisfying(
              CypherException.class,
              e -> assertThat(e.kind().title()).as(e.getMessage()).isEqualTo(error.group(1)));
    } else {
      CypherTable table = compile.get();
      checkRows(scenario, table.columns(), table.collect().stream().map(Map::values).toList());
      if (scenario.writes()) {
        assertThat(SideEffects.between(graph, update[0].graph())).isEqualTo(scenario.sideEffects());
      }
      if (scenario.control() != null) {
        run(scenario.control(), scenario.writes() ? update[0].graph() : graph, options);
      }
    }
  }

  static void checkRows(
      Scenario scenario, List<String> names, List<? extends Collection<Object>> rows) {
    if (scenario.outcome().equals("the result should be empty")) {
      assertThat(rows).isEmpty();
      return;
    }
    List<String> columns = scenario.table().get(0);
    assertThat(names).isEqualTo(columns);
    boolean listOrder = !scenario.outcome().contains("ignoring element order");
    List<List<Object>> actual =
        rows.stream()
            .map(row -> row.stream().map(value -> TckValues.comparable(value, listOrder)).toList())
            .toList();
    List<List<Object>> expected =
        scenario.table().stream()
            .skip(1)
            .map(
                row ->
                    row.stream()
                        .map(cell -> TckValues.comparable(TckValues.parse(cell), listOrder))
                        .toList())
            .toList();
    if (scenario.outcome().contains(", in order")) {
      assertThat(actual).isEqualTo(expected);
    } else {
      assertThat(TckValues.bag(actual)).isEqualTo(TckValues.bag(expected));
    }
  }
}
