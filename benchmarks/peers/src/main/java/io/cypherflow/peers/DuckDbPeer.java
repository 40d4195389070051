package io.cypherflow.peers;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Runs hand-written SQL over views of Parquet files. Every run reads the files again. */
public final class DuckDbPeer {
  private DuckDbPeer() {}

  public static void main(String[] arguments) throws IOException, SQLException {
    String query = arguments[1];
    Map<String, List<String>> views = new TreeMap<>();
    for (ParquetTable table : ParquetTable.in(arguments[0])) {
      for (String name : new TreeSet<>(List.of(table.name(), table.labels().get(0)))) {
        if (Pattern.compile("\\b" + name + "\\b").matcher(query).find()) {
          views
              .computeIfAbsent(name, unused -> new ArrayList<>())
              .add("FROM '" + table.path() + "'");
        }
      }
    }
    try (Connection database = connect();
        Statement sql = database.createStatement()) {
      sql.execute("SET preserve_insertion_order = false");
      sql.execute("SET parquet_metadata_cache = true");
      for (Map.Entry<String, List<String>> view : views.entrySet()) {
        sql.execute(
            "CREATE VIEW \""
                + view.getKey()
                + "\" AS "
                + String.join(" UNION ALL ", view.getValue()));
      }
      for (int run = 0; run < Integer.parseInt(arguments[2]); run++) {
        System.out.println(run(sql, query, arguments[3]));
      }
    }
  }

  /** Gives the query's one number, or writes its rows if there is an output. */
  private static Object run(Statement sql, String query, String output) throws SQLException {
    if (!output.isEmpty()) {
      sql.execute(
          "COPY ("
              + query
              + ") TO '"
              + output
              + (output.endsWith(".parquet") ? "'" : "' (FORMAT csv, HEADER false)"));
      return "Done";
    }
    try (ResultSet result = sql.executeQuery(query)) {
      result.next();
      return result.getLong(1);
    }
  }

  static Connection connect() throws SQLException {
    Properties settings = new Properties();
    settings.setProperty("memory_limit", "4GB");
    return DriverManager.getConnection("jdbc:duckdb:", settings);
  }
}
