package io.cypherflow.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A system under test, and how its process is started. */
enum Contender {
  CYPHERFLOW,
  GRADOOP;

  static final Path ROOT = Path.of(System.getProperty("cypherflow.root", "."));

  private static final String HEAP = "-Xmx4g";

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A process that prints the workload's count. */
  ProcessBuilder command(Path graph, String text) {
    return switch (this) {
      case CYPHERFLOW -> cypherflow("query", "--graph", graph.toString(), "--format", "json", text);
      case GRADOOP ->
          java(
              GradoopPeer.class.getName(),
              System.getProperty("java.class.path"),
              graph.toString(),
              text);
    };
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
    Stream.of("java.util", "java.lang", "java.time", "java.nio")
        .forEach(name -> process.command().add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    process.command().add(mainClass);
    process.command().addAll(List.of(arguments));
    return process;
  }
}
