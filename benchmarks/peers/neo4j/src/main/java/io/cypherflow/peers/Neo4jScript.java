package io.cypherflow.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.graphdb.GraphDatabaseService;

/** Runs a script on a new embedded Neo4j, which opens no port. */
public final class Neo4jScript {
  private Neo4jScript() {}

  /**
   * Takes a folder for the database, and the script, beside which its files are. It prints a line
   * before the first statement, one before the last, and then the number that the last returns.
   */
  public static void main(String[] arguments) throws IOException {
    Path script = Path.of(arguments[1]).toAbsolutePath();
    String[] statements = Files.readString(script).split(";\n");
    DatabaseManagementService server =
        new DatabaseManagementServiceBuilder(Path.of(arguments[0]))
            .setConfig(GraphDatabaseSettings.udc_enabled, false)
            .setConfig(GraphDatabaseSettings.pagecache_memory, 4L << 30)
            .setConfig(GraphDatabaseSettings.load_csv_file_url_root, script.getParent())
            .build();
    try {
      GraphDatabaseService database = server.database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME);
      System.out.println("Done starting");
      for (int i = 0; i < statements.length - 1; i++) {
        database.executeTransactionally(statements[i]);
      }
      System.out.println("Done writing");
      Object answer =
          database.executeTransactionally(
              statements[statements.length - 1], Map.of(), rows -> rows.next().get("answer"));
      System.out.println(answer);
    } finally {
      server.shutdown();
    }
  }
}
