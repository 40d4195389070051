package io.cypherflow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.engine.StatisticsFiles;
import io.cypherflow.files.Storage;
import io.cypherflow.statistics.GraphStatistics;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Generates a graph, runs each workload on each system, and prints the times. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    description = "Times Cypherflow beside its peers. Fails if two disagree.")
public final class Benchmark implements Callable<Integer> {
  private static final int WARM_RUN = 3;

  @Option(
      names = "--persons",
      paramLabel = "N",
      description = "The size of the graph. Default: 10000, which has 4.2 million edges.")
  int persons = 10_000;

  @Option(
      names = "--systems",
      split = ",",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  List<Contender> contenders = List.of(Contender.values());

  @Option(
      names = "--workloads",
      paramLabel = "REGEX",
      description = "Only the workloads whose names match.")
  Pattern workloads = Pattern.compile(".*");

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description = "Where graphs are kept between runs. Default: benchmarks/target/data.")
  Path data = Contender.ROOT.resolve("benchmarks/target/data");

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Benchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path log = Files.createDirectories(data).resolve("last-process.log");
    Path graph = prepare(log);
    compare("Cold: the whole process", contenders, graph, 1, log);
    compare(
        "Warm: run " + WARM_RUN + " in one process",
        contenders.stream().filter(Contender::runsWarm).toList(),
        graph,
        WARM_RUN,
        log);
    return 0;
  }

  private void compare(String title, List<Contender> systems, Path graph, int repeats, Path log)
      throws IOException, InterruptedException {
    PrintWriter out = new PrintWriter(System.out, true, UTF_8);
    Report report = new Report(systems, repeats == 1 ? Run::seconds : Run::lastSeconds);
    out.printf("%n%s%n%n%s%n", title, report.header());
    for (Workload workload : Workload.all()) {
      Map<Contender, Run> runs = new EnumMap<>(Contender.class);
      for (Contender system : systems) {
        String text = workload.texts().get(system.key());
        if (text != null && workloads.matcher(workload.name()).matches()) {
          runs.put(system, Run.of(system.command(graph, text, repeats), log));
        }
      }
      if (!runs.isEmpty()) {
        out.println(report.row(workload.name(), runs));
      }
    }
    out.println(report.means());
  }

  private Path prepare(Path log) throws IOException, InterruptedException {
    Path graph = data.resolve("social-" + persons).toAbsolutePath();
    if (!Files.exists(graph)) {
      Run.of(
          Contender.cypherflow(
              "generate", "social", "--persons", "" + persons, "--output", graph.toString()),
          log);
    }
    if (StatisticsFiles.readStored(Storage.path(graph.toString())) == null) {
      Run.of(Contender.cypherflow("stats", "--graph", graph.toString()), log);
    }
    GraphStatistics statistics =
        requireNonNull(StatisticsFiles.readStored(Storage.path(graph.toString())));
    GradoopPeer.writeStatistics(statistics, graph);
    System.out.printf(
        Locale.ROOT,
        "%,d vertices, %,d edges, %d cores%n",
        statistics.vertexCount(),
        statistics.edgeCount(),
        Runtime.getRuntime().availableProcessors());
    return graph;
  }
}
