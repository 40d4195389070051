package io.cypherflow.benchmarks;

import static java.util.Objects.requireNonNull;

import io.cypherflow.files.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * Times changes to a store, and its queries afterwards. Each figure stands beside its yardstick.
 */
final class Changing {
  private static final Duration LIMIT = Duration.ofHours(1);
  private static final int SAVES = 10_000;
  private static final int RUNS = 5;
  private static final String LOOKUP = "MATCH (:Person {id: 7})-[:knows]->(f) RETURN count(f)";

  private static final Map<String, String> SMALL =
      new TreeMap<>(
          Map.of(
              "Add a vertex with two edges",
              "MATCH (a:Person {id: 7}), (b:Person {id: 8}) CREATE (a)<-[:knows]-(:Person {id: -1})-[:knows]->(b)",
              "Add a label",
              "MATCH (p:Person {id: 9}) SET p:Flagged",
              "Delete a vertex with its edges",
              "MATCH (p:Person {id: 7000}) DETACH DELETE p"));

  private static final String DAY =
      """
      LOAD CSV WITH HEADERS FROM 'file:///comments.csv' AS row
      MATCH (p:Person {id: toInteger(row.person)}), (m:Post|Comment {id: toInteger(row.message)}),
        (l:Country {id: toInteger(row.country)})
      MERGE (c:Comment {id: toInteger(row.id)}) ON CREATE SET c.content = 'a new comment', c.length = 13,
        c.browserUsed = 'Firefox', c.creationDate = 1360000000000 + c.id % 86400000
      MERGE (c)-[:hasCreator]->(p) MERGE (c)-[:replyOf]->(m) MERGE (c)-[:isLocatedIn]->(l);
      LOAD CSV WITH HEADERS FROM 'file:///likes.csv' AS row
      MATCH (p:Person {id: toInteger(row.person)}), (m:Post|Comment {id: toInteger(row.message)})
      MERGE (p)-[:likes]->(m);
      """;

  /**
   * A hundredth of the vertices and of the edges, all over the graph and of every kind of change.
   */
  private static final String HUNDREDTH =
      """
      MATCH (n) WHERE n.id % 100 = 3 SET n.seen = true;
      MATCH (n:Person) WHERE n.id % 100 = 4 SET n:Flagged;
      MATCH (a)-[r]->(b) WHERE (a.id + b.id) % 200 = 5 DELETE r;
      MATCH (a:Person)-[:knows]->(b) WHERE (a.id + b.id) % 100 = 6 CREATE (b)-[:knows]->(a);
      MATCH (a:Person)-[:likes]->(m) WHERE (a.id + m.id) % 100 = 6 CREATE (a)-[:likes]->(m);
      MATCH (m)-[:hasTag]->(t) WHERE (m.id + t.id) % 50 = 6 CREATE (m)-[:hasTag]->(t);
      """;

  private final Graphs graphs;
  private final int processes;
  private final Path folder;
  private final Path copy;
  private final StringBuilder table =
      new StringBuilder(
          "| | Time | Written | Beside | Its time | Ours over that |\n|---|--:|--:|---|--:|--:|\n");

  private Changing(Graphs graphs, int processes) throws IOException {
    this.graphs = graphs;
    this.processes = processes;
    folder = Files.createDirectories(graphs.folder().resolve("changes")).toAbsolutePath();
    copy = folder.resolve("store");
  }

  /** Takes which of small, day, hundredth and saves to run. */
  static String table(Graphs graphs, int processes, Pattern chosen)
      throws IOException, InterruptedException {
    Changing suite = new Changing(graphs, processes);
    Path store = graphs.get("social", 10, Graphs.Form.STORE);
    if (chosen.matcher("small").matches()) {
      suite.small(store);
    }
    if (chosen.matcher("day").matches()) {
      suite.day(store);
    }
    if (chosen.matcher("hundredth").matches()) {
      suite.hundredth(store);
    }
    if (chosen.matcher("saves").matches()) {
      suite.manySaves(store);
    }
    Storage.delete(Storage.path(suite.copy.toString()));
    return suite.table + "\n";
  }

  private void small(Path store) throws IOException, InterruptedException {
    double lookup = median(store, () -> query(LOOKUP));
    for (Map.Entry<String, String> change : SMALL.entrySet()) {
      double tenth =
          median(graphs.get("social", 1, Graphs.Form.STORE), () -> saving(change.getValue()));
      double seconds = median(store, () -> saving(change.getValue()));
      addRow(change.getKey(), seconds, bytes(copy) - bytes(store), "a cold lookup", lookup);
      addRow("", seconds, 0, "a tenth of the data", tenth);
    }
  }

  /** The graph has about 80 messages and 410 edges for each person. */
  private void day(Path store) throws IOException, InterruptedException {
    int persons = 10 * graphs.persons();
    Random random = new Random(1);
    Supplier<String> pair = () -> random.nextInt(persons) + "," + random.nextInt(70 * persons);
    Files.write(
        folder.resolve("comments.csv"),
        Stream.concat(
                Stream.of("id,country,person,message"),
                IntStream.range(0, persons * 84 / 100)
                    .mapToObj(
                        i -> (1_000_000_000 + i) + "," + random.nextInt(50) + "," + pair.get()))
            .toList());
    Files.write(
        folder.resolve("likes.csv"),
        Stream.concat(Stream.of("person,message"), Stream.generate(pair).limit(persons * 16L / 10))
            .toList());
    double seconds = median(store, () -> saving(DAY));
    long written = bytes(copy) - bytes(store);
    Storage.delete(Storage.path(copy.toString()));
    Path csv = graphs.get("social", 10, Graphs.Form.CSV);
    double convert = Run.of(Graphs.maker(Graphs.Form.STORE, csv, copy), LIMIT).seconds();
    addRow("Merge a day's data, 1% of the graph", seconds, written, "`convert`", convert);
  }

  private void hundredth(Path store) throws IOException, InterruptedException {
    link(store);
    List<Double> before = suites("");
    List<Double> unsaved = suites(HUNDREDTH);
    Run.of(saving(HUNDREDTH), LIMIT);
    List<Double> saved = suites("");
    for (int suite = 0; suite < 2; suite++) {
      String name = suite == 0 ? "Counting workloads" : "Analytic queries";
      addRow(name + ", 1% changed", unsaved.get(suite), 0, "unchanged", before.get(suite));
      addRow(name + ", 1% changed and saved", saved.get(suite), 0, "unchanged", before.get(suite));
    }
  }

  private void manySaves(Path store) throws IOException, InterruptedException {
    double lookup = median(store, () -> query(LOOKUP));
    List<Double> before = suites("");
    Random random = new Random(1);
    StringBuilder script = new StringBuilder();
    for (int save = 0; save < SAVES; save++) {
      script
          .append("MATCH (p:Person {id: " + random.nextInt(10 * graphs.persons()) + "}) ")
          .append(
              save % 2 == 0
                  ? "CREATE (p)<-[:hasCreator]-(:Post {id: "
                      + -save
                      + ", length: 1, creationDate: 0});\n"
                  : "SET p.visits = " + save + ";\n")
          .append(":save " + copy + " --overwrite\n");
    }
    Path file = Files.writeString(folder.resolve("saves.cypher"), script);
    double all =
        Run.of(
                Contender.commandLine("shell", "--graph", copy.toString())
                    .redirectInput(file.toFile()),
                LIMIT)
            .seconds();
    addRow(
        "One of 10,000 small saves in a shell",
        all / SAVES,
        (bytes(copy) - bytes(store)) / SAVES,
        "a cold lookup",
        lookup);
    addRow("A cold lookup after those", median(null, () -> query(LOOKUP)), 0, "before", lookup);
    List<Double> after = suites("");
    addRow("Counting workloads after those", after.get(0), 0, "before", before.get(0));
    addRow("Analytic queries after those", after.get(1), 0, "before", before.get(1));
  }

  /**
   * For each of the two suites, the geometric mean of its warm times, in one process after some
   * writes.
   */
  private List<Double> suites(String writes) throws IOException, InterruptedException {
    List<Workload> all = Stream.concat(Suite.ten().stream(), Suite.analytic().stream()).toList();
    StringBuilder script = new StringBuilder(writes);
    all.forEach(workload -> script.append((workload.cypher() + ";\n").repeat(RUNS)));
    List<Double> ends = Run.of(query(script.toString()), LIMIT).ends();
    double[] logarithms = new double[all.size()];
    for (int i = 0; i < all.size(); i++) {
      int last = ends.size() - (all.size() - 1 - i) * RUNS;
      List<Double> own = ends.subList(last - RUNS, last);
      logarithms[i] = Math.log(requireNonNull(new Run(List.of(), own, own, 0).warm()).seconds());
    }
    int ten = Suite.ten().size();
    return Stream.of(Arrays.stream(logarithms).limit(ten), Arrays.stream(logarithms).skip(ten))
        .map(suite -> Math.exp(suite.average().orElseThrow()))
        .toList();
  }

  private ProcessBuilder query(String script) throws IOException {
    Path file = Files.writeString(folder.resolve("script.cypher"), script);
    return Contender.commandLine(
        "query", "--graph", copy.toString(), "--timing", "--file", file.toString());
  }

  private ProcessBuilder saving(String script) throws IOException {
    ProcessBuilder process = query(script);
    process.command().addAll(List.of("--save", copy.toString(), "--overwrite"));
    return process;
  }

  /** Each process starts from a new copy of a store, if one is given. */
  private double median(@Nullable Path store, Storage.Access<ProcessBuilder> process)
      throws IOException, InterruptedException {
    double[] seconds = new double[processes];
    for (int i = 0; i < processes; i++) {
      if (store != null) {
        link(store);
      }
      seconds[i] = Run.of(process.run(), LIMIT).seconds();
    }
    Arrays.sort(seconds);
    return seconds[processes / 2];
  }

  /** No file of a store is ever changed, so links make a copy. */
  private void link(Path store) throws IOException {
    Storage.delete(Storage.path(copy.toString()));
    for (FileStatus file : Storage.files(Storage.path(store.toString()))) {
      Path original = Storage.local(file.getPath());
      Path link = copy.resolve(store.relativize(original));
      Files.createDirectories(link.getParent());
      Files.createLink(link, original);
    }
  }

  private static long bytes(Path store) {
    return Storage.files(Storage.path(store.toString())).stream()
        .mapToLong(FileStatus::getLen)
        .sum();
  }

  private void addRow(String name, double seconds, long written, String other, double theirs) {
    String size = written == 0 ? "" : Report.format("%,d kB", written / 1000);
    table.append(
        Report.format(
            "| %s | %.3f s | %s | %s | %.3f s | %.2f× |\n",
            name, seconds, size, other, theirs, seconds / theirs));
  }
}
