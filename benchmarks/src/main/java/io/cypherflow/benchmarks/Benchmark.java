package io.cypherflow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.files.Storage;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Generates graphs, runs each workload on each system, and prints the times. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    description = "Times Cypherflow beside its peers. Fails if two disagree.")
public final class Benchmark implements Callable<Integer> {

  @Parameters(paramLabel = "SUITE", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  List<Suite> suites = List.of(Suite.values());

  @Option(
      names = "--persons",
      paramLabel = "N",
      description = "The size of the social graph. Default: 10000, which has 4.2 million edges.")
  int persons = 10_000;

  @Option(
      names = "--without",
      split = ",",
      paramLabel = "PEER",
      description = "Peers to leave out: gradoop, graphframes, duckdb, neo4j, kuzu, networkit.")
  List<String> without = List.of();

  @Option(
      names = "--workloads",
      paramLabel = "REGEX",
      description = "Only the workloads whose names match.")
  Pattern workloads = Pattern.compile(".*");

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description = "Where graphs are kept, and the chart is put. Default: benchmarks/target/data.")
  Path data = Contender.ROOT.resolve("benchmarks/target/data");

  @Option(
      names = "--processes",
      paramLabel = "N",
      description = "How many each figure is the median of. Default: 5.")
  int processes = 5;

  @Option(
      names = "--baseline",
      paramLabel = "FOLDER",
      description =
          "Another checkout, for the suites baseline, files and analytic_files. Default: this one.")
  Path baseline = Contender.ROOT;

  @Option(
      names = "--queries",
      paramLabel = "FILE",
      description = "Queries for the suite cliffs, in place of its own.")
  @Nullable Path queries;

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description = "When a process is stopped. Default: 600.")
  int limit = 600;

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Benchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    Graphs graphs = new Graphs(data, persons, baseline);
    for (Suite suite : suites) {
      if (suite == Suite.ESTIMATES) {
        out.print("### Estimation error\n\n" + EstimationError.table(graphs));
      } else if (suite == Suite.TRAFFIC) {
        out.print("### Traffic\n\n" + Traffic.table(graphs));
      } else if (suite == Suite.WRITES) {
        out.print("### Writes\n\n" + Writing.table(graphs, processes, workloads));
      } else if (suite == Suite.CHANGES) {
        out.print("### Changes\n\n" + Changing.table(graphs, processes, workloads));
      } else if (suite == Suite.SERVER) {
        out.print("### Over Bolt\n\n" + Serving.table(graphs, workloads));
      } else if (suite == Suite.EXPORT) {
        out.print("### Rows as Parquet\n\n" + Exporting.table(graphs, processes));
      } else if (suite == Suite.CLIFFS) {
        out.print("### Small answers\n\n" + Cliffs.table(graphs, processes, queries));
      } else if (suite == Suite.CONVERT) {
        out.print("### Conversion\n\n" + Conversion.table(graphs, processes));
      }
      for (Suite.Comparison comparison : suite.comparisons(baseline)) {
        Report report = compare(comparison, graphs);
        out.print("### " + comparison.title() + "\n\n" + report.table(false) + report.table(true));
        if (suite == Suite.STORE) {
          Files.writeString(data.resolve("benchmark.svg"), Chart.of(report));
        }
      }
    }
    return 0;
  }

  private Report compare(Suite.Comparison comparison, Graphs graphs)
      throws IOException, InterruptedException {
    Report report =
        new Report(
            comparison.contenders().stream()
                .filter(it -> !without.contains(it.dialect()))
                .toList());
    for (Workload workload : comparison.workloads()) {
      Map<Contender, Optional<Timing>> runs = new LinkedHashMap<>();
      for (Contender contender : report.contenders()) {
        String text = workload.text(contender.dialect());
        if (text != null && workloads.matcher(workload.name()).matches()) {
          Path graph = graphs.get(workload.graph(), contender.scale(), contender.form());
          int times = contender.repeats() ? comparison.runs() : 1;
          runs.put(
              contender,
              run(
                  contender,
                  new Contender.Job(workload, text, graph, times, data.resolve("rows"))));
        }
      }
      if (!runs.isEmpty()) {
        report.add(workload.name(), runs, workload.tolerance());
      }
    }
    return report;
  }

  /** A peer that fails is shown as that. If Cypherflow does, so does the benchmark. */
  private Optional<Timing> run(Contender contender, Contender.Job job)
      throws IOException, InterruptedException {
    boolean ours = contender.dialect().equals("cypherflow");
    String name = job.workload().name() + " on " + contender.name() + ": ";
    try {
      List<Run> runs = new ArrayList<>();
      while (runs.size() < processes) {
        Storage.delete(Storage.path(job.output().toString()));
        Run run = Run.of(contender.launcher().start(job), Duration.ofSeconds(limit));
        if (run.ends().isEmpty()) {
          throw new IOException("It gave no number");
        }
        runs.add(
            job.workload().writesRows() ? run.withAnswer(Answer.ofRows(job.output(), ours)) : run);
      }
      Timing timing = Timing.of(runs);
      System.err.println(name + Report.format("%.1f s", timing.cold().seconds()));
      return Optional.of(timing);
    } catch (IOException e) {
      if (ours) {
        throw new IOException(name + e.getMessage(), e);
      }
      System.err.println(name + e.getMessage());
      return Optional.empty();
    } finally {
      Storage.delete(Storage.path(job.output().toString()));
    }
  }
}
