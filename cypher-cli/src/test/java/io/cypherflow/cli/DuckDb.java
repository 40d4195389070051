package io.cypherflow.cli;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** An independent writer and reader of Parquet. */
final class DuckDb {
  private DuckDb() {}

  /** Runs statements in a new database, and gives the first column of the last one's rows. */
  static List<String> run(String... statements) {
    List<String> values = new ArrayList<>();
    try (java.sql.Connection database = DriverManager.getConnection("jdbc:duckdb:");
        java.sql.Statement sql = database.createStatement()) {
      sql.execute("SET autoinstall_known_extensions = false; SET TimeZone = 'UTC'");
      for (String statement : statements) {
        values.clear();
        if (sql.execute(statement)) {
          for (ResultSet rows = sql.getResultSet(); rows.next(); ) {
            values.add(rows.getString(1));
          }
        }
      }
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
    return values;
  }

  static Path write(Path file, String query, String options) {
    run("COPY (" + query + ") TO '" + file + "' (FORMAT parquet" + options + ")");
    return file;
  }
}
