package io.cypherflow.benchmarks;

import io.cypherflow.files.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Times statements that write: beside Neo4j, and in a small heap. */
final class Writing {
  private static final Duration LIMIT = Duration.ofHours(1);
  private static final int ROWS = 1_000_000;
  private static final int ACCOUNTS = 200_000;
  private static final String COUNT =
      "MATCH (n) RETURN count(n) * 10000000 + sum(COUNT { (n)-->() }) AS answer;\n";

  private static final String TRANSFERS =
      """
      CREATE CONSTRAINT FOR (a:Account) REQUIRE a.id IS UNIQUE;
      LOAD CSV WITH HEADERS FROM 'file:///transfers.csv' AS row %s
      MERGE (a:Account {id: toInteger(row.source)})
      MERGE (b:Account {id: toInteger(row.target)})
      MERGE (a)-[:PAYS]->(b) %s;
      """;

  private static final String LOADER =
      """
      LOAD CSV WITH HEADERS FROM 'file:///transfers.csv' AS row %s
      MERGE (a:Payer {id: row.source}) SET a.name = 'payer ' + row.source
      MERGE (b:Payee {id: row.target}) SET b.name = 'payee ' + row.target %s;
      """;

  private final int processes;
  private final Pattern chosen;
  private final Path folder;
  private final Path made;
  private final Graphs graphs;
  private final StringBuilder table =
      new StringBuilder(
          "| | Cypherflow | Memory | Beside | Its time | Ratio |\n|---|--:|--:|---|--:|--:|\n");

  private Writing(Graphs graphs, int processes, Pattern chosen) throws IOException {

    this.processes = processes;
    this.chosen = chosen;
    this.graphs = graphs;
    folder = Files.createDirectories(graphs.folder().resolve("writes")).toAbsolutePath();
    made = folder.resolve("made");
  }

  /** Takes which of load, loader, chain, script and heap to run. */
  static String table(Graphs graphs, int processes, Pattern chosen)
      throws IOException, InterruptedException {
    return new Writing(graphs, processes, chosen).table();
  }

  private String table() throws IOException, InterruptedException {
    Random random = new Random(1);
    Files.write(
        folder.resolve("transfers.csv"),
        Stream.concat(
                Stream.of("source,target"),
                Stream.generate(() -> random.nextInt(ACCOUNTS) + "," + random.nextInt(ACCOUNTS))
                    .limit(ROWS))
            .toList());
    if (chosen.matcher("loader").matches()) {
      addRow(
          "A million rows through a loader in CALL",
          median(() -> ours("empty", LOADER.formatted("CALL (row) {", "} IN TRANSACTIONS"))),
          "the same without CALL",
          median(() -> ours("empty", LOADER.formatted("", ""))).seconds());
    }
    for (int updates : chosen.matcher("chain").matches() ? List.of(10, 30) : List.<Integer>of()) {
      besideCommandLine(updates);
    }
    if (chosen.matcher("load").matches()) {
      besideNeo4j(
          "A million CSV rows",
          TRANSFERS.formatted("", ""),
          TRANSFERS.formatted("CALL (row) {", "} IN TRANSACTIONS OF 20000 ROWS"));
    }
    for (int statements :
        chosen.matcher("script").matches() ? List.of(5000, 20_000) : List.<Integer>of()) {
      besideNeo4j(
          Report.format("%,d small statements", statements), small(statements), small(statements));
    }

    if (chosen.matcher("heap").matches()) {
      Run.Cost cost =
          median(
              () -> {
                ProcessBuilder process =
                    ours(
                        "empty",
                        "UNWIND range(1, 10000000) AS i CREATE (:N {i: i}); MATCH (n:N) SET n.half = n.i / 2");
                process.environment().put("JAVA_OPTS", "-Xmx1g");
                return process;
              });
      table.append(
          Report.format(
              "| Ten million new vertices, a SET on each, with -Xmx1g | %.1f s | %.1f GB | | | |\n",
              cost.seconds(), cost.gigabytes()));
    }
    Storage.delete(Storage.path(made.toString()));
    return table + "\n";
  }

  private static String small(int statements) {
    Random random = new Random(1);
    StringBuilder script =
        new StringBuilder("CREATE CONSTRAINT FOR (p:Person) REQUIRE p.id IS UNIQUE;\n");
    for (int i = 0; i < statements; i++) {
      int known = 4 * random.nextInt(i / 4 + 1);
      script
          .append(
              switch (i % 4) {
                case 0 -> "CREATE (:Person {id: " + i + ", name: 'p" + i + "'})";
                case 1 ->
                    "MERGE (p:Person {id: " + random.nextInt(i) + "}) ON CREATE SET p.name = 'new'";
                case 2 ->
                    "MATCH (a:Person {id: "
                        + known
                        + "}), (b:Person {id: "
                        + (i - 2)
                        + "}) MERGE (a)-[:KNOWS]->(b)";
                default ->
                    "MATCH (p:Person {id: " + known + "}) SET p.seen = coalesce(p.seen, 0) + 1";
              })
          .append(";\n");
    }
    return script.toString();
  }

  private ProcessBuilder ours(String graph, String script) throws IOException {
    Path file = Files.writeString(folder.resolve("ours.cypher"), script);
    return Contender.commandLine(
        "query",
        "--graph",
        graph,
        "--file",
        file.toString(),
        "--format",
        "json",
        "--save",
        made.toString(),
        "--overwrite");
  }

  /** Our time is the whole process's, with the save. Neo4j's is only that of its statements. */
  private void besideNeo4j(String name, String script, String theirScript)
      throws IOException, InterruptedException {
    Run.Cost ours = median(() -> ours("empty", script));
    Run counted =
        Run.of(
            Contender.commandLine("query", "--graph", made.toString(), "--format", "json", COUNT),
            LIMIT);
    Path file = Files.writeString(folder.resolve("theirs.cypher"), theirScript + COUNT);
    List<Run> theirs = runs(() -> Contender.peer("neo4j/", "Neo4jScript", made, file));
    if (Stream.concat(
                counted.answers().stream(), theirs.stream().flatMap(run -> run.answers().stream()))
            .distinct()
            .count()
        != 1) {
      throw new IOException(name + ": the graphs differ");
    }
    double[] seconds =
        theirs.stream()
            .mapToDouble(run -> run.ends().get(1) - run.ends().get(0))
            .sorted()
            .toArray();
    addRow(name, ours, "Neo4j", seconds[seconds.length / 2]);
  }

  private void besideCommandLine(int updates) throws IOException, InterruptedException {
    String store =
        new Graphs(graphs.folder(), graphs.persons() / 10, graphs.baseline())
            .get("social", 1, Graphs.Form.STORE)
            .toString();
    String script = (ChainProgram.STEP + ";").repeat(updates) + ChainProgram.COUNT;
    // No program has the launcher's class-data archive, so the command runs without it too.
    double seconds =
        median(
                () ->
                    Contender.commandAsProgram(
                        "query", "--graph", store, "--format", "json", script))
            .seconds();
    for (boolean filters : List.of(false, true)) {
      addRow(
          updates
              + " chained updates in Java"
              + (filters ? ", with a subgraph after every tenth" : ""),
          median(() -> Contender.program(ChainProgram.class, store, updates, filters)),
          "the command line",
          seconds);
    }
  }

  private void addRow(String name, Run.Cost ours, String other, double seconds) {
    table.append(
        Report.format(
            "| %s | %.1f s | %.1f GB | %s | %.1f s | %.2f× |\n",
            name, ours.seconds(), ours.gigabytes(), other, seconds, seconds / ours.seconds()));
  }

  private Run.Cost median(Storage.Access<ProcessBuilder> process)
      throws IOException, InterruptedException {
    List<Run> runs = runs(process);
    Run middle =
        runs.stream()
            .sorted(Comparator.comparingDouble(Run::seconds))
            .toList()
            .get(runs.size() / 2);
    return new Run.Cost(middle.seconds(), Collections.max(middle.peaks()));
  }

  private List<Run> runs(Storage.Access<ProcessBuilder> process)
      throws IOException, InterruptedException {
    List<Run> runs = new ArrayList<>();
    while (runs.size() < processes) {
      Storage.delete(Storage.path(made.toString()));
      runs.add(Run.of(process.run(), LIMIT));
    }
    return runs;
  }
}
