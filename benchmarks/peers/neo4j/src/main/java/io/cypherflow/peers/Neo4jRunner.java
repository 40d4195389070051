package io.cypherflow.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neo4j.cli.AdminTool;
import org.neo4j.cli.ExecutionContext;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Result;

/** Runs the benchmark's workloads on an embedded Neo4j with indexes, which opens no port. */
public final class Neo4jRunner {
  private Neo4jRunner() {}

  /**
   * Takes the database's folder, the query, the number of runs and where to write rows. With only a
   * folder of CSV files and a new one for the database, it imports them.
   */
  public static void main(String[] arguments) throws IOException {
    boolean imports = arguments.length == 2;
    Path home = Path.of(arguments[imports ? 1 : 0]);
    if (imports) {
      load(Path.of(arguments[0]), home);
    }
    DatabaseManagementService server =
        new DatabaseManagementServiceBuilder(home)
            .setConfig(GraphDatabaseSettings.udc_enabled, false)
            .setConfig(GraphDatabaseSettings.preallocate_logical_logs, false)
            .setConfig(GraphDatabaseSettings.pagecache_memory, 4L << 30)
            .build();
    try {
      GraphDatabaseService database = server.database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME);
      if (imports) {
        database.executeTransactionally("CREATE CONSTRAINT FOR (p:Person) REQUIRE p.id IS UNIQUE");
        database.executeTransactionally("CREATE INDEX FOR (p:Person) ON (p.firstName)");
        database.executeTransactionally("CALL db.awaitIndexes()");
      }
      for (int run = 0; !imports && run < Integer.parseInt(arguments[2]); run++) {
        List<String> rows =
            database.executeTransactionally(arguments[1], Map.of(), Neo4jRunner::lines);
        if (!arguments[3].isEmpty()) {
          Files.write(Path.of(arguments[3]), rows);
        }
        System.out.println(arguments[3].isEmpty() ? rows.get(0) : "Done");
      }
    } finally {
      server.shutdown();
    }
  }

  private static List<String> lines(Result result) {
    return result.stream()
        .map(
            row ->
                result.columns().stream()
                    .map(name -> String.valueOf(row.get(name)))
                    .collect(Collectors.joining(",")))
        .toList();
  }

  private static void load(Path csv, Path home) throws IOException {
    List<String> command = new ArrayList<>(List.of("database", "import", "full", "neo4j"));
    try (Stream<Path> files = Files.list(csv)) {
      files.forEach(
          file ->
              command.add("--" + file.getFileName().toString().replaceFirst("-.*", "=") + file));
    }
    command.add("--report-file=" + home.resolve("import.report"));
    Path settings = Files.createDirectories(home.resolve("conf"));
    Files.writeString(settings.resolve("neo4j.conf"), "");
    if (AdminTool.execute(new ExecutionContext(home, settings), command.toArray(new String[0]))
        != 0) {
      throw new IOException("The import has failed");
    }
  }
}
