package io.cypherflow.input;

import io.cypherflow.CypherException;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;

/** Refuses by name the formats that we recognise and do not read, and says what to do. */
public final class ForeignFormats {
  private static final String FROM_NEO4J =
      "Load it into Neo4j, and export it with apoc.export.csv.all, apoc.export.json.all or apoc.export.graphml.all";
  private static final String TO_TABLES =
      "Export its tables as Parquet or CSV, and run `cypherflow map` on their folder";
  private static final String TO_GRAPHML =
      "Save it as GraphML, for instance with NetworkX or Gephi";
  private static final String UNPACK =
      "Unpack it first. Only .gz, and a .zip of one file, are read as they are";

  /**
   * One format.
   *
   * @param suffixes how its files' names end, as a regular expression
   * @param start how its files start, with a character for each byte
   */
  private record Known(String title, String suffixes, String start, String advice) {}

  private static final String NEVER = "(?!)";
  private static final List<Known> KNOWN =
      List.of(
          new Known("a PostgreSQL dump", NEVER, "PGDMP", "Restore it. " + TO_TABLES),
          new Known("a Neo4j dump", "dump|backup", "D[ZG]V\\d[^\\x20-\\x7E]|DZV\\d\\(", FROM_NEO4J),
          new Known("an SQLite database", "sqlite3?", "SQLite format 3\\x00", TO_TABLES),
          new Known("a DuckDB database", "duckdb", ".{8}DUCK.\\x00", TO_TABLES),
          new Known(
              "a spreadsheet", "xls[xmb]?|ods", "\\xD0\\xCF\\x11\\xE0", "Save each sheet as CSV"),
          new Known("an ORC file", "orc", "ORC[\\x00-\\x08]", "Convert it to Parquet"),
          new Known("an Avro file", "avro", "Obj\\x01", "Convert it to Parquet"),
          new Known("an Arrow file", "arrow|feather", "ARROW1\\x00", "Convert it to Parquet"),
          new Known(
              "a GEXF file", "gexf", "(\\xEF\\xBB\\xBF)?\\s*(<\\?xml[^>]*>\\s*)?<gexf", TO_GRAPHML),
          new Known("a GML file", "gml", "(Creator \"[^\\n]*\\s*)?graph\\s*\\[\\s", TO_GRAPHML),
          new Known("a Pajek file", "paj", "\\*[Vv]ertices\\s+\\d", TO_GRAPHML),
          new Known("a Graphviz file", "dot|gv", "(strict )?digraph[^\\n,]*\\{", TO_GRAPHML),
          new Known("a Gephi project", "gephi", NEVER, "Export it from Gephi as GraphML"),
          new Known(
              "a TinkerPop file",
              "kryo|graphson",
              "\\{\"id\":\\{\"@type\":\"g:",
              "Write it as GraphML, with g.io('graph.xml').write()"),
          new Known(
              "an RDF file",
              "ttl|nt|nq|rdf|owl|jsonld",
              "@prefix ",
              "Select its nodes and edges into CSV files with SPARQL"),
          new Known(
              "a Python pickle",
              "pkl|pickle|gpickle",
              NEVER,
              "Write it as GraphML or Parquet from Python"),
          new Known(
              "an archive",
              "tar|tgz|7z|rar|bz2|xz|zst|lz4",
              "BZh\\d1AY|\\xFD7zXZ|\\x28\\xB5\\x2F\\xFD|7z\\xBC\\xAF|.{257}ustar[\\x00 ]",
              UNPACK));

  private ForeignFormats() {}

  /** Goes by a file's first bytes and a folder's entries, which leave no doubt. */
  public static void refuse(Path path) {
    if (Storage.isFolder(path)) {
      refuseFolder(path);
    } else if (Compression.plainName(path).matches(".*\\.(xls[xm]|ods|gephi)")) {
      refuseByName(path);
    } else {
      String start = new String(Storage.head(path, 300), StandardCharsets.ISO_8859_1);
      refuseFirst(
          path, format -> Pattern.compile(format.start, Pattern.DOTALL).matcher(start).lookingAt());
    }
  }

  /** For a file that could not be read. */
  public static void refuseByName(Path path) {
    refuseFirst(
        path, format -> Compression.plainName(path).matches(".*\\.(" + format.suffixes + ")"));
  }

  private static void refuseFirst(Path path, Predicate<Known> test) {
    for (Known format : KNOWN) {
      if (test.test(format)) {
        throw refusal(path, format.title, format.advice);
      }
    }
  }

  private static void refuseFolder(Path folder) {
    if (Storage.exists(Storage.child(folder, "neostore"))) {
      throw refusal(folder, "a Neo4j database", FROM_NEO4J);
    }
    refuseLakeTable(folder);
  }

  /**
   * Refuses the files that are a part of a Delta, Iceberg or Hudi table. Only such a table's log
   * says which of its files and rows are still there.
   */
  public static void refusePartsOfLakeTables(Collection<Path> files) {
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      Path real = Storage.isLocal(file) ? Storage.path(Storage.resolved(file)) : file;
      for (Path folder = real.getParent();
          folder != null && seen.add(folder);
          folder = folder.getParent()) {
        try {
          refuseLakeTable(folder);
        } catch (CypherException e) {
          // A user who may read a file need not be allowed to look at the folders above it.
          if (!(e.getCause() instanceof IOException)) {
            throw e;
          }
        }
      }
    }
  }

  private static void refuseLakeTable(Path folder) {
    String title = null;
    if (Storage.exists(Storage.child(folder, "_delta_log"))) {
      title = "a Delta table";
    } else if (Storage.exists(Storage.child(folder, ".hoodie"))) {
      title = "a Hudi table";
    } else if (Storage.names(Storage.child(folder, "metadata")).stream()
        .anyMatch(
            name ->
                name.matches("(v\\d+|\\d+-[\\p{XDigit}-]+)(\\.gz)?\\.metadata\\.json(\\.gz)?"))) {
      title = "an Iceberg table";
    }
    if (title != null) {
      throw refusal(
          folder, title, "Its files also hold deleted rows, so write it as plain Parquet first");
    }
  }

  private static CypherException refusal(Path path, String title, String advice) {
    return Errors.data(
        Storage.name(path) + " is " + title + ", which Cypherflow does not read. " + advice + ".");
  }
}
