package io.cypherflow.benchmarks;

import static java.util.Objects.requireNonNull;

import io.cypherflow.export.ExportedFolders;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.generate.GeneratedSource;
import io.cypherflow.input.InputFile;
import io.cypherflow.parquet.ParquetTableFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.flink.core.fs.FileStatus;

/**
 * Makes the benchmark's graphs, in the form that each system reads, unless an earlier run has.
 *
 * @param persons the size of the social graph, which the others follow
 * @param baseline the checkout that changes are measured against
 */
record Graphs(Path folder, int persons, Path baseline) {
  private static final Duration LIMIT = Duration.ofHours(2);

  /** What a system reads. All others are made from Gradoop's indexed CSV. */
  enum Form {
    CSV,
    STORE,
    /** The store as the baseline writes it. */
    BASELINE_STORE,
    PARQUET,
    /** A mapping of that Parquet. */
    MAPPING,
    /** One CSV file with the ids of each edge's ends. */
    EDGE_LIST,
    NEO4J_CSV,
    NEO4J,
    KUZU
  }

  /** The graph's folder. Its files are in the page cache, if they fit. */
  Path get(String kind, int scale, Form form) throws IOException, InterruptedException {
    if (form == Form.MAPPING) {
      return mapping(get(kind, scale, Form.PARQUET));
    }
    Path csv = csv(kind, scale);
    Path graph =
        form == Form.CSV
            ? csv
            : csv.resolveSibling(csv.getFileName() + "." + form.name().toLowerCase(Locale.ROOT));
    if (!Files.exists(graph)) {
      Path draft = graph.resolveSibling(graph.getFileName() + ".draft");
      Storage.delete(Storage.path(draft.toString()));
      Form source =
          form == Form.NEO4J ? Form.NEO4J_CSV : form == Form.KUZU ? Form.PARQUET : Form.CSV;
      boolean theirs = form == Form.BASELINE_STORE;
      ProcessBuilder maker = maker(theirs ? Form.STORE : form, get(kind, scale, source), draft);
      if (theirs) {
        maker.command().set(0, baseline.resolve("cypherflow").toString());
      }
      Run.of(maker, LIMIT);
      Files.move(draft, graph);
    }
    for (FileStatus file : Storage.files(Storage.path(graph.toString()))) {
      try (InputStream in = Storage.open(file.getPath())) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
    return graph;
  }

  /**
   * The files are named {@code Person} or {@code knows_Person_Person}, and a property's column
   * {@code p_name}.
   */
  private static Path mapping(Path parquet) throws IOException {
    List<String> vertices = new ArrayList<>();
    List<String> edges = new ArrayList<>();
    for (InputFile file : InputFile.allAt(Storage.path(parquet.toString()))) {
      String[] names = file.path().getName().split("[_.]", -1);
      String table = "'" + parquet.getFileName() + "/" + file.path().getName() + "'";
      String renamed =
          new ParquetTableFile(file)
              .columns().stream()
                  .filter(column -> column.startsWith("p_"))
                  .map(column -> column + " AS " + column.substring(2))
                  .collect(Collectors.joining(", "));
      String properties = renamed.isEmpty() ? " NO PROPERTIES" : " PROPERTIES (" + renamed + ")";
      if (names.length == 2) {
        vertices.add(table + " KEY (id)" + properties);
      } else {
        edges.add(
            table
                + " SOURCE KEY (src) REFERENCES "
                + names[1]
                + " DESTINATION KEY (dst) REFERENCES "
                + names[2]
                + " LABEL "
                + names[0]
                + properties);
      }
    }
    Path mapping =
        Files.writeString(
            Path.of(parquet + ".sql"),
            "CREATE PROPERTY GRAPH g VERTEX TABLES (\n"
                + String.join(",\n", vertices)
                + ")\nEDGE TABLES (\n"
                + String.join(",\n", edges)
                + ")\n");
    // It is the same graph as the CSV, so it has the same statistics.
    Files.copy(
        Storage.local(
            StatisticsFiles.storedAt(
                Storage.path(parquet.toString().replaceFirst("\\.parquet$", "")))),
        Storage.local(StatisticsFiles.storedAt(Storage.path(mapping.toString()))),
        StandardCopyOption.REPLACE_EXISTING);
    return mapping;
  }

  static ProcessBuilder maker(Form form, Path from, Path to) throws IOException {
    return switch (form) {
      case PARQUET -> Contender.peer("", "ParquetMaker", from, to);
      case EDGE_LIST ->
          Contender.commandLine(
              "query",
              "--graph",
              from.toString(),
              "--format",
              "csv",
              "--output",
              to.toString(),
              "MATCH (a) OPTIONAL MATCH (a)-->(b) RETURN id(a) AS source, id(b) AS target");
      case KUZU -> Contender.peer("", "KuzuPeer", from, to);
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
    if (kind.equals("small social")) {
      return new Graphs(folder, persons * 3 / 10, baseline).csv("social", scale);
    }
    int size = persons * scale * (kind.equals("protein") ? 10 : 1);
    Path graph = Files.createDirectories(folder).resolve(kind + "-" + size).toAbsolutePath();
    if (!Files.exists(graph) && (kind.equals("social") || kind.equals("protein"))) {
      String option = kind.equals("social") ? "--persons" : "--proteins";
      Run.of(
          Contender.commandLine("generate", kind, option, "" + size, "--output", graph.toString()),
          LIMIT);
    } else if (!Files.exists(graph)) {
      write(new GeneratedSource(kind, Shapes.of(kind, size)), graph);
    }
    if (StatisticsFiles.readStored(Storage.path(graph.toString())) == null) {
      Run.of(Contender.commandLine("stats", "--graph", graph.toString()), LIMIT);
    }
    GradoopPeer.writeStatistics(
        requireNonNull(StatisticsFiles.readStored(Storage.path(graph.toString()))), graph);
    return graph;
  }

  private static void write(GeneratedSource graph, Path folder) throws IOException {
    try (PendingOutput output =
        ExportedFolders.start(Storage.path(folder.toString()), false, false)) {
      graph.writeIndexedCsv(output.draft());
      output.commit();
    }
  }
}
