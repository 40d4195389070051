package io.cypherflow.benchmarks;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.benchmarks.Graphs.Form;
import io.cypherflow.plan.Optimization;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A system under test, and how its process is started.
 *
 * @param dialect which of a workload's texts it runs
 * @param form what it reads
 * @param scale its graph is this many times the usual size
 * @param repeats whether it can run a workload again in the same process
 */
record Contender(
    String name, String dialect, Form form, int scale, boolean repeats, Launcher launcher) {
  static final Path ROOT = Path.of(System.getProperty("cypherflow.root", "."));
  private static final String HEAP = "-Xmx4g";

  static final Contender CYPHERFLOW = cypherflow("Cypherflow", Form.STORE, List.of());
  static final Contender ON_CSV = cypherflow("Cypherflow on CSV", Form.CSV, List.of());
  static final Contender GRAPHFRAMES = peer("GraphFrames", Form.PARQUET, "", "GraphFramesPeer");
  static final Contender DUCKDB = peer("DuckDB", Form.PARQUET, "", "DuckDbPeer");
  static final Contender KUZU = peer("Kuzu", Form.KUZU, "", "KuzuPeer");
  static final Contender PARTITIONED =
      cypherflow(
          "Partitioned store",
          Form.STORE,
          List.of(Optimization.CHAIN_LOOKUPS, Optimization.BROADCAST));
  static final Contender NEO4J = peer("Neo4j", Form.NEO4J, "neo4j/", "Neo4jRunner");

  /** The environment variable {@code PYTHON} names an interpreter that has NetworKit and pandas. */
  static final Contender NETWORKIT =
      new Contender(
          "NetworKit",
          "networkit",
          Form.EDGE_LIST,
          1,
          true,
          job ->
              new ProcessBuilder(
                  requireNonNullElse(System.getenv("PYTHON"), "python3"),
                  ROOT.resolve("benchmarks/peers/networkit_peer.py").toString(),
                  job.graph.toString(),
                  job.text,
                  "" + job.runs));

  /** Its runs are so long that a warm JVM changes little, and the benchmark would take hours. */
  static final Contender GRADOOP = gradoop(false);

  /**
   * What one process does. It prints a line after each run: the count, or "Done" if it writes rows.
   *
   * @param output where rows go
   */
  record Job(Workload workload, String text, Path graph, int runs, Path output) {}

  interface Launcher {
    ProcessBuilder start(Job job) throws IOException;
  }

  /** The command line, without these optimizations and with more arguments. */
  static Contender cypherflow(
      String name, Form form, List<Optimization> without, String... arguments) {
    return new Contender(
        name,
        "cypherflow",
        form,
        1,
        true,
        job -> {
          ProcessBuilder process =
              commandLine(
                  "query", "--graph", job.graph.toString(), (job.text + ";").repeat(job.runs));
          process.command().addAll(List.of(arguments));
          process
              .command()
              .addAll(
                  job.workload.writesRows()
                      ? List.of("--format", "csv", "--timing", "--output", job.output.toString())
                      : List.of("--format", "json"));
          process.environment().put("JAVA_OPTS", HEAP + " " + leaveOut(without));
          return process;
        });
  }

  /**
   * A program that uses the Java API, with the launcher's options for the JVM but no class-data
   * archive.
   */
  static Contender program(
      String name, ApiProgram.Task task, Form form, List<Optimization> without) {
    return new Contender(
        name,
        "cypherflow",
        form,
        1,
        false,
        job -> {
          ProcessBuilder process =
              program(ApiProgram.class, task.name(), job.graph, job.workload.pattern());
          process.command().add(1, leaveOut(without));
          return process;
        });
  }

  static ProcessBuilder program(Class<?> main, Object... arguments) {
    return program(main.getName(), arguments);
  }

  /** The command as such a program. The benchmark is not compiled against it. */
  static ProcessBuilder commandAsProgram(Object... arguments) {
    return program("io.cypherflow.cli.Main", arguments);
  }

  private static ProcessBuilder program(String main, Object[] arguments) {
    return java(
        System.getProperty("java.class.path"),
        Stream.concat(
                Stream.of(
                    "-XX:InitialRAMPercentage=6",
                    "-XX:MaxInlineLevel=5",
                    "-XX:FreqInlineSize=120",
                    "-XX:Tier4InvocationThreshold=60000",
                    "-XX:Tier4MinInvocationThreshold=100",
                    "-XX:Tier4CompileThreshold=120000",
                    "-XX:Tier4BackEdgeThreshold=250000",
                    main),
                Stream.of(arguments))
            .toArray());
  }

  static Contender gelly() {
    return new Contender(
        "Gradoop's Gelly",
        "gradoop",
        Form.CSV,
        1,
        false,
        job ->
            java(
                System.getProperty("java.class.path"),
                GellyPeer.class.getName(),
                job.graph,
                job.text));
  }

  static Contender gradoop(boolean attachData) {
    return new Contender(
        "Gradoop",
        "gradoop",
        Form.CSV,
        1,
        false,
        job ->
            java(
                System.getProperty("java.class.path"),
                GradoopPeer.class.getName(),
                job.graph,
                job.text,
                attachData));
  }

  private static Contender peer(String name, Form form, String build, String mainClass) {
    return new Contender(
        name,
        name.toLowerCase(Locale.ROOT),
        form,
        1,
        true,
        job ->
            peer(
                build,
                mainClass,
                job.graph,
                job.text,
                job.runs,
                job.workload.writesRows() ? job.output : ""));
  }

  /** Starts a class of one of the builds below {@code benchmarks/peers}. */
  static ProcessBuilder peer(String build, String mainClass, Object... arguments)
      throws IOException {
    Path target = ROOT.resolve("benchmarks/peers/" + build + "target");
    return java(
        target.resolve("classes")
            + File.pathSeparator
            + Files.readString(target.resolve("classpath.txt")),
        Stream.concat(Stream.of("io.cypherflow.peers." + mainClass), Stream.of(arguments))
            .toArray());
  }

  /** The same through the launcher of another checkout, which may not read a store of this one. */
  Contender builtIn(Path checkout) {
    return new Contender(
        name,
        dialect,
        form == Graphs.Form.STORE ? Graphs.Form.BASELINE_STORE : form,
        scale,
        repeats,
        job -> {
          ProcessBuilder process = launcher.start(job);
          process.command().set(0, checkout.resolve("cypherflow").toString());
          return process;
        });
  }

  /** The same name on a graph of this many times the usual size. */
  Contender on(int times) {
    return new Contender(name, dialect, form, times, repeats, launcher);
  }

  /** The command line with another heap. */
  Contender withHeap(String size) {
    return new Contender(
        name + " with -Xmx" + size,
        dialect,
        form,
        scale,
        repeats,
        job -> {
          ProcessBuilder process = launcher.start(job);
          process.environment().merge("JAVA_OPTS", " -Xmx" + size, String::concat);
          return process;
        });
  }

  Contender scaled(int times) {
    return new Contender(name + ", " + times + "× data", dialect, form, times, repeats, launcher);
  }

  /** The same on these cores, as {@code taskset} names them. */
  Contender pinned(String title, String cores) {
    return new Contender(
        title,
        dialect,
        form,
        scale,
        repeats,
        job -> {
          ProcessBuilder process = launcher.start(job);
          process.command().addAll(0, List.of("taskset", "-c", cores));
          return process;
        });
  }

  static ProcessBuilder commandLine(String... arguments) {
    ProcessBuilder process = new ProcessBuilder(ROOT.resolve("cypherflow").toString());
    process.command().addAll(List.of(arguments));
    process.environment().put("JAVA_OPTS", HEAP);
    return process;
  }

  private static String leaveOut(List<Optimization> without) {
    return "-D"
        + Optimization.WITHOUT
        + "="
        + without.stream().map(Enum::name).collect(Collectors.joining(","));
  }

  private static ProcessBuilder java(String classpath, Object... arguments) {
    ProcessBuilder process =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            HEAP,
            "-XX:+UseParallelGC",
            "-XX:+UseTransparentHugePages",
            "-cp",
            classpath);
    Stream.of("java.util", "java.lang", "java.lang.invoke", "java.time", "java.nio", "sun.nio.ch")
        .forEach(name -> process.command().add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    Stream.of(arguments).forEach(argument -> process.command().add(argument.toString()));
    return process;
  }
}
