package io.cypherflow.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Has DuckDB turn a generated graph into the Parquet that suits it best: typed columns, integer
 * keys, and a sorted table for each edge type and pair of labels.
 */
public final class ParquetMaker {
  private ParquetMaker() {}

  /** Takes the folder of Gradoop's CSV, and the one to write. */
  public static void main(String[] arguments) throws IOException, SQLException {
    List<LabelFile> files = LabelFile.of(arguments[0]);
    Path folder = Files.createDirectories(Path.of(arguments[1]));
    try (Connection database = DuckDbPeer.connect();
        Statement sql = database.createStatement()) {
      sql.execute("CREATE TABLE keys (hex VARCHAR, label VARCHAR, id BIGINT)");
      for (LabelFile file : files.stream().filter(it -> !it.isEdge()).toList()) {
        sql.execute(
            "CREATE OR REPLACE TABLE rows AS SELECT id AS hex, (SELECT count(*) FROM keys) + row_number() OVER () AS id%s FROM %s"
                .formatted(properties(file), source(file)));
        sql.execute(
            "COPY (SELECT * EXCLUDE (hex) FROM rows) TO '%s.parquet'"
                .formatted(folder.resolve(file.label())));
        sql.execute("INSERT INTO keys SELECT hex, '%s', id FROM rows".formatted(file.label()));
      }
      for (LabelFile file : files.stream().filter(LabelFile::isEdge).toList()) {
        writeEdges(sql, file, folder);
      }
    }
    System.out.println("Done");
  }

  private static void writeEdges(Statement sql, LabelFile file, Path folder) throws SQLException {
    sql.execute(
        ("CREATE OR REPLACE TABLE rows AS SELECT s.label || '_' || t.label AS ends, s.id AS src, t.id AS dst%s"
                + " FROM %s e JOIN keys s ON s.hex = e.src JOIN keys t ON t.hex = e.dst")
            .formatted(properties(file), source(file)));
    List<String> pairs = new ArrayList<>();
    try (ResultSet found = sql.executeQuery("SELECT DISTINCT ends FROM rows")) {
      while (found.next()) {
        pairs.add(found.getString(1));
      }
    }
    for (String ends : pairs) {
      sql.execute(
          "COPY (SELECT * EXCLUDE (ends) FROM rows WHERE ends = '%s' ORDER BY src, dst) TO '%s.parquet'"
              .formatted(ends, folder.resolve(file.label() + "_" + ends)));
    }
  }

  private static String properties(LabelFile file) {
    StringBuilder columns = new StringBuilder();
    for (int i = 0; i < file.properties().size(); i++) {
      String[] column = file.properties().get(i).split(":", -1);
      String type =
          switch (column[1]) {
            case "long" -> "BIGINT";
            case "int" -> "INTEGER";
            default -> "VARCHAR";
          };
      columns.append(
          ", split_part(properties, '|', %d)::%s AS \"p_%s\"".formatted(i + 1, type, column[0]));
    }
    return columns.toString();
  }

  private static String source(LabelFile file) {
    return "read_csv('%s', delim = ';', quote = '', header = false, auto_detect = false, columns = {%s})"
        .formatted(
            file.path(),
            file.columns().stream()
                .map(name -> name + ": 'VARCHAR'")
                .collect(Collectors.joining(", ")));
  }
}
