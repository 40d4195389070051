package io.cypherflow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Times Cypherflow's server and Neo4j's, one after the other, through the same client on the same
 * cores.
 */
final class Serving {
  private static final String PASSWORD = UUID.randomUUID().toString();
  private static final Pattern ADDRESS = Pattern.compile("bolt://\\S+");
  private static final String LOOKUP =
      "MATCH (:Person {id: $id})-[:knows]->(f:Person) RETURN f.id, f.firstName";
  private static final String ROWS =
      "MATCH (p:Person)-[:likes]->(m) RETURN p.id, m.id, m.creationDate UNION ALL MATCH (m)-[:hasTag]->(t:Tag) RETURN m.id AS `p.id`, t.id AS `m.id`, m.creationDate";

  /** What {@code BoltClient} is to do: a way of asking, and a query. */
  private record Task(String name, String way, String query) {}

  /** The seconds that one answer took, and a digest of the answers. */
  private record Measured(double seconds, String answer) {}

  private Serving() {}

  static String table(Graphs graphs, Pattern wanted) throws IOException, InterruptedException {
    List<Task> tasks =
        Stream.concat(
                Stream.of(
                    new Task("a lookup", "lookup", LOOKUP),
                    new Task("a lookup, of 16 clients", "crowd", LOOKUP),
                    new Task("many rows", "whole", ROWS)),
                Suite.analytic().stream().map(it -> new Task(it.name(), "whole", it.cypher())))
            .filter(it -> wanted.matcher(it.name).matches())
            .toList();
    ProcessBuilder serve =
        Contender.commandLine(
            "serve",
            "--graph",
            graphs.get("social", 1, Graphs.Form.STORE).toString(),
            "--port",
            "0");
    List<Measured> ours = measure(serve, tasks, graphs.persons());
    List<Measured> theirs =
        measure(
            Contender.peer("neo4j/", "Neo4jServer", graphs.get("social", 1, Graphs.Form.NEO4J)),
            tasks,
            graphs.persons());
    StringBuilder table =
        new StringBuilder("| | Answer | Cypherflow | Neo4j | Ratio |\n|---|--:|--:|--:|--:|\n");
    List<Double> analytic = new ArrayList<>();
    for (int i = 0; i < tasks.size(); i++) {
      if (!ours.get(i).answer.equals(theirs.get(i).answer)) {
        throw new IOException(
            "The servers disagree on "
                + tasks.get(i).name
                + ": "
                + ours.get(i)
                + " and "
                + theirs.get(i));
      }
      double ratio = theirs.get(i).seconds / ours.get(i).seconds;
      table.append(
          Report.format(
              "| %s | %s | %.2f ms | %.2f ms | %.2f× |\n",
              tasks.get(i).name,
              ours.get(i).answer,
              1e3 * ours.get(i).seconds,
              1e3 * theirs.get(i).seconds,
              ratio));
      if (!List.of(LOOKUP, ROWS).contains(tasks.get(i).query)) {
        analytic.add(Math.log(ratio));
      }
    }
    analytic.stream()
        .mapToDouble(it -> it)
        .average()
        .ifPresent(
            mean ->
                table.append(
                    Report.format(
                        "| Geometric mean of the analytic queries | | | | **%.2f×** |\n",
                        Math.exp(mean))));
    return table + "\n";
  }

  private static List<Measured> measure(ProcessBuilder command, List<Task> tasks, int persons)
      throws IOException, InterruptedException {
    command.environment().put("CYPHERFLOW_PASSWORD", PASSWORD);
    Process server = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try (BufferedReader out = server.inputReader(UTF_8)) {
      Matcher address = ADDRESS.matcher(String.valueOf(out.readLine()));
      if (!address.find()) {
        throw new IOException("A server has not started");
      }
      ProcessBuilder asking = Contender.peer("neo4j/", "BoltClient", address.group(), persons);
      tasks.forEach(task -> Collections.addAll(asking.command(), task.way, task.query));
      asking.environment().put("CYPHERFLOW_PASSWORD", PASSWORD);
      try (BufferedReader lines =
          asking.redirectError(ProcessBuilder.Redirect.INHERIT).start().inputReader(UTF_8)) {
        List<Measured> measured =
            lines
                .lines()
                .map(line -> line.split(" ", 2))
                .map(words -> new Measured(Double.parseDouble(words[0]), words[1]))
                .toList();
        if (measured.size() != tasks.size()) {
          throw new IOException("The client has failed at " + tasks.get(measured.size()).name);
        }
        return measured;
      }
    } finally {
      server.destroy();
      server.waitFor();
    }
  }
}
