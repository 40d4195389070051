package io.cypherflow.peers;

import com.kuzudb.Connection;
import com.kuzudb.Database;
import com.kuzudb.QueryResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Runs Cypher on a Kuzu database, or makes that database from {@link ParquetMaker}'s files. */
public final class KuzuPeer {
  private static final long BUFFER_POOL = 4L << 30;

  private KuzuPeer() {}

  /**
   * Takes the database's folder, a query and how often to run it; or the Parquet and the folder to
   * make.
   */
  public static void main(String[] arguments) throws IOException {
    boolean loads = arguments.length == 2;
    Path file = Files.createDirectories(Path.of(arguments[loads ? 1 : 0])).resolve("graph");
    try (Database database =
            new Database(file.toString(), BUFFER_POOL, true, !loads, 1L << 36, true, -1);
        Connection kuzu = new Connection(database)) {
      if (loads) {
        load(kuzu, ParquetTable.in(arguments[0]));
        System.out.println("Done");
      }
      for (int run = 0; !loads && run < Integer.parseInt(arguments[2]); run++) {
        System.out.println(ask(kuzu, arguments[1]).getNext().getValue(0));
      }
    }
  }

  private static void load(Connection kuzu, List<ParquetTable> tables) {
    for (ParquetTable table : tables.stream().filter(it -> !it.isEdge()).toList()) {
      ask(
          kuzu,
          "CREATE NODE TABLE %s(`key` INT64 PRIMARY KEY%s)"
              .formatted(table.name(), properties(kuzu, table)));
      ask(kuzu, "COPY %s FROM '%s'".formatted(table.name(), table.path()));
    }
    Map<String, List<ParquetTable>> byType =
        tables.stream()
            .filter(ParquetTable::isEdge)
            .collect(Collectors.groupingBy(it -> it.labels().get(0)));
    byType.forEach(
        (type, parts) -> {
          String ends =
              parts.stream()
                  .map(it -> "FROM " + it.labels().get(1) + " TO " + it.labels().get(2))
                  .collect(Collectors.joining(", "));
          ask(
              kuzu,
              "CREATE REL TABLE %s(%s%s)".formatted(type, ends, properties(kuzu, parts.get(0))));
          parts.forEach(
              it ->
                  ask(
                      kuzu,
                      "COPY %s FROM '%s' (from = '%s', to = '%s')"
                          .formatted(type, it.path(), it.labels().get(1), it.labels().get(2))));
        });
  }

  private static String properties(Connection kuzu, ParquetTable table) {
    QueryResult columns = ask(kuzu, "LOAD FROM '" + table.path() + "' RETURN * LIMIT 1");
    List<String> declared = new ArrayList<>();
    for (int i = 0; i < columns.getNumColumns(); i++) {
      String name = columns.getColumnName(i);
      if (name.startsWith("p_")) {
        declared.add(", `" + name.substring(2) + "` " + columns.getColumnDataType(i).getID());
      }
    }
    return String.join("", declared);
  }

  private static QueryResult ask(Connection kuzu, String statement) {
    QueryResult result = kuzu.query(statement);
    if (!result.isSuccess()) {
      throw new IllegalStateException(result.getErrorMessage());
    }
    return result;
  }
}
