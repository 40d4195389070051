package io.cypherflow.benchmarks;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.engine.StatisticsFiles;
import io.cypherflow.export.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.generate.GeneratedSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.core.fs.FileStatus;

/**
 * Makes the benchmark's graphs, in the form that each system reads, unless an earlier run has.
 *
 * @param persons the size of the social graph, which the others follow
 */
record Graphs(Path folder, int persons) {
  private static final Duration LIMIT = Duration.ofHours(2);

  /** What a system reads. All others are made from Gradoop's indexed CSV. */
  enum Form {
    CSV,
    STORE,
    PARQUET,
    NEO4J_CSV,
    NEO4J
  }

  /** The graph's folder. Its files are in the page cache, if they fit. */
  Path get(String kind, int scale, Form form) throws IOException, InterruptedException {
    Path csv = csv(kind, scale);
    Path graph =
        form == Form.CSV
            ? csv
            : csv.resolveSibling(csv.getFileName() + "." + form.name().toLowerCase(Locale.ROOT));
    if (!Files.exists(graph)) {
      Path draft = graph.resolveSibling(graph.getFileName() + ".draft");
      Storage.delete(Storage.path(draft.toString()));
      Run.of(
          maker(form, form == Form.NEO4J ? get(kind, scale, Form.NEO4J_CSV) : csv, draft), LIMIT);
      Files.move(draft, graph);
    }
    for (FileStatus file : Storage.files(Storage.path(graph.toString()))) {
      try (InputStream in = Storage.open(file.getPath())) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
    return graph;
  }

  static ProcessBuilder maker(Form form, Path from, Path to) throws IOException {
    return switch (form) {
      case PARQUET -> Contender.peer("", "ParquetMaker", from, to);
      case NEO4J -> Contender.peer("neo4j/", "Neo4jRunner", from, to);
      default ->
          Contender.commandLine(
              "convert",
              "--graph",
              from.toString(),
              "--to",
              form.name(),
              "--output",
              to.toString());
    };
  }

  private Path csv(String kind, int scale) throws IOException, InterruptedException {
    int size = persons * scale * (kind.equals("social") ? 1 : kind.equals("protein") ? 10 : 50);
    Path graph = Files.createDirectories(folder).resolve(kind + "-" + size).toAbsolutePath();
    if (!Files.exists(graph) && kind.equals("hub")) {
      writeHub(graph, size);
    } else if (!Files.exists(graph)) {
      String option = kind.equals("social") ? "--persons" : "--proteins";
      Run.of(
          Contender.commandLine("generate", kind, option, "" + size, "--output", graph.toString()),
          LIMIT);
    }
    if (StatisticsFiles.readStored(Storage.path(graph.toString())) == null) {
      Run.of(Contender.commandLine("stats", "--graph", graph.toString()), LIMIT);
    }
    GradoopPeer.writeStatistics(
        requireNonNull(StatisticsFiles.readStored(Storage.path(graph.toString()))), graph);
    return graph;
  }

  private static void writeHub(Path folder, int leaves) throws IOException {
    try (PendingOutput output =
        new PendingOutput(Storage.path(folder.toString()), false, PendingOutput.Content.GRAPH)) {
      GeneratedSource.Recipe recipe =
          graph -> {
            graph.declare(
                Map.of("Hub", "id:long", "Leaf", "id:long"),
                Map.of("to", "weight:int", "back", "weight:int"));
            ElementId hub = graph.vertex("Hub", 0);
            for (int i = 0; i < leaves; i++) {
              graph.edge(graph.vertex("Leaf", i), "to", hub, i % 100);
            }
            for (int i = 0; i < 20; i++) {
              graph.edge(hub, "back", graph.id("Leaf", i), i);
            }
          };
      new GeneratedSource("hub", recipe).writeIndexedCsv(output.draft());
      output.commit();
    }
  }
}
