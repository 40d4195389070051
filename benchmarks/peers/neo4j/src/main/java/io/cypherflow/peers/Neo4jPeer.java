package io.cypherflow.peers;

import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.time.Duration;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Result;

/**
 * Runs statements on an embedded Neo4j, which opens no port. Its one argument is an empty folder.
 *
 * <p>Standard input has serialized triples of a statement, its parameters and its timeout. Each
 * answer on standard output is a list of rows made of the JDK's own classes, or the text of an
 * error.
 */
public final class Neo4jPeer {

  private Neo4jPeer() {}

  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    ObjectOutputStream out = new ObjectOutputStream(new BufferedOutputStream(System.out));
    out.flush();
    System.setOut(System.err);
    DatabaseManagementService server =
        new DatabaseManagementServiceBuilder(java.nio.file.Path.of(arguments[0]))
            .setConfig(GraphDatabaseSettings.udc_enabled, false)
            .setConfig(GraphDatabaseSettings.forbid_shortestpath_common_nodes, false)
            .setConfig(GraphDatabaseSettings.plugin_dir, apoc(java.nio.file.Path.of(arguments[0])))
            .setConfig(GraphDatabaseSettings.procedure_unrestricted, List.of("apoc.*"))
            .setConfig(
                GraphDatabaseSettings.transaction_monitor_check_interval, Duration.ofMillis(200))
            .setConfig(GraphDatabaseSettings.preallocate_logical_logs, false)
            .setConfig(GraphDatabaseSettings.pagecache_memory, 64L << 20)
            .build();
    try (ObjectInputStream in = new ObjectInputStream(System.in)) {
      GraphDatabaseService database = server.database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME);
      while (true) {
        out.writeObject(
            answer(
                database,
                (String) in.readObject(),
                (Map<?, ?>) in.readObject(),
                (Duration) in.readObject()));
        out.reset();
        out.flush();
      }
    } catch (EOFException done) {
      out.close();
    } finally {
      server.shutdown();
    }
  }

  /** Neo4j looks for procedures only in the jars of one folder. */
  private static java.nio.file.Path apoc(java.nio.file.Path home) throws IOException {
    java.nio.file.Path plugins = Files.createDirectories(home.resolve("plugins"));
    for (String jar : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (jar.contains("apoc-core")) {
        Files.copy(java.nio.file.Path.of(jar), plugins.resolve("apoc.jar"));
      }
    }
    return plugins;
  }

  private static Object answer(
      GraphDatabaseService database, String statement, Map<?, ?> given, Duration timeout) {
    Map<String, @Nullable Object> parameters = new TreeMap<>();
    given.forEach((name, value) -> parameters.put((String) name, value));
    try {
      return database.executeTransactionally(statement, parameters, Neo4jPeer::rows, timeout);
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      return e.toString();
    }
  }

  private static List<@Nullable Object> rows(Result result) {
    List<@Nullable Object> rows = new ArrayList<>();
    result.forEachRemaining(
        row -> rows.add(plain(result.columns().stream().map(row::get).toList())));
    return rows;
  }

  /** An element becomes a map of its data, a path a list of those, and a duration its text. */
  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Node node) {
      List<String> labels = new ArrayList<>();
      node.getLabels().forEach(label -> labels.add(label.name()));
      labels.sort(null);
      return plain(Map.of("labels", labels, "properties", node.getAllProperties()));
    } else if (value instanceof Relationship edge) {
      return plain(Map.of("type", edge.getType().name(), "properties", edge.getAllProperties()));
    } else if (value instanceof Path path) {
      return plain(List.of(path.nodes(), path.relationships()));
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, @Nullable Object> map = new TreeMap<>();
      entries.forEach((key, item) -> map.put(key, plain(item)));
      return map;
    } else if (value instanceof Iterable<?> items) {
      return StreamSupport.stream(items.spliterator(), false).map(Neo4jPeer::plain).toList();
    } else if (value != null && value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(i -> plain(Array.get(value, i)))
          .toList();
    } else if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return ((Number) value).longValue();
    }
    return value instanceof TemporalAmount || value instanceof Character ? value.toString() : value;
  }
}
