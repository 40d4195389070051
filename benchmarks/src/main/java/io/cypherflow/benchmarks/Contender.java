package io.cypherflow.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A system under test, and how its process is started. */
enum Contender {
  CYPHERFLOW,
  GRADOOP,
  GRAPHFRAMES,
  DUCKDB;

  static final Path ROOT = Path.of(System.getProperty("cypherflow.root", "."));

  private static final String HEAP = "-Xmx4g";

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Gradoop's runs are so long that a warm JVM changes little, and the benchmark would take hours.
   */
  boolean runsWarm() {
    return this != GRADOOP;
  }

  /** A process that prints the workload's count, once for each run. */
  ProcessBuilder command(Path graph, String text, int runs) throws IOException {
    return switch (this) {
      case CYPHERFLOW ->
          cypherflow(
              "query", "--graph", graph.toString(), "--format", "json", (text + ";").repeat(runs));
      case GRADOOP ->
          java(
              GradoopPeer.class.getName(),
              System.getProperty("java.class.path"),
              graph.toString(),
              text);
      case GRAPHFRAMES ->
          java("io.cypherflow.peers.GraphFramesPeer", peers(), graph.toString(), text, "" + runs);
      case DUCKDB ->
          java("io.cypherflow.peers.DuckDbPeer", peers(), graph.toString(), text, "" + runs);
    };
  }

  private static String peers() throws IOException {
    Path target = ROOT.resolve("benchmarks/peers/target");
    return target.resolve("classes")
        + File.pathSeparator
        + Files.readString(target.resolve("classpath.txt"));
  }

  static ProcessBuilder cypherflow(String... arguments) {
    ProcessBuilder process = new ProcessBuilder(ROOT.resolve("cypherflow").toString());
    process.command().addAll(List.of(arguments));
    process.environment().put("JAVA_OPTS", HEAP);
    return process;
  }

  private static ProcessBuilder java(String mainClass, String classpath, String... arguments) {
    ProcessBuilder process =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            HEAP,
            "-XX:+UseParallelGC",
            "-cp",
            classpath);
    Stream.of("java.util", "java.lang", "java.lang.invoke", "java.time", "java.nio", "sun.nio.ch")
        .forEach(name -> process.command().add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    process.command().add(mainClass);
    process.command().addAll(List.of(arguments));
    return process;
  }
}
