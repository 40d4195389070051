package io.cypherflow.metamorphic;

import io.cypherflow.CypherDuration;
import io.cypherflow.Edge;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Talks to the process of {@code benchmarks/peers/neo4j}, so that none of its classes are here. */
public final class Neo4j implements AutoCloseable {
  /** Neo4j has not answered a statement. */
  public static final class Refusal extends RuntimeException {
    Refusal(String message) {
      super(message);
    }
  }

  private final Process process;
  private final ObjectOutputStream statements;
  private final ObjectInputStream answers;

  /** Takes the peer's {@code target} folder, and an empty one for its data. */
  public Neo4j(Path built, Path data) throws IOException {
    String classpath =
        built.resolve("classes")
            + File.pathSeparator
            + Files.readString(built.resolve("classpath.txt"));
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx3g",
                "-XX:+UseSerialGC",
                "-cp",
                classpath,
                "io.cypherflow.peers.Neo4jPeer",
                data.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    statements = new ObjectOutputStream(process.getOutputStream());
    statements.flush();
    answers = new ObjectInputStream(process.getInputStream());
  }

  public List<Object> rows(String statement, Map<String, Object> parameters, Duration timeout) {
    try {
      statements.writeObject(statement);
      statements.writeObject(parameters);
      statements.writeObject(timeout);
      statements.reset();
      statements.flush();
      Object answer = answers.readObject();
      if (answer instanceof String error) {
        throw new Refusal(error);
      }
      return new ArrayList<>((List<?>) answer);
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("Neo4j's process has gone", e);
    }
  }

  /** One of our values in the form that the peer gives it. */
  public static Object plain(Object value) {
    if (value instanceof Vertex vertex) {
      return plain(
          Map.of(
              "labels",
              vertex.labels().stream().sorted().toList(),
              "properties",
              vertex.properties()));
    } else if (value instanceof Edge edge) {
      return plain(Map.of("type", edge.type(), "properties", edge.properties()));
    } else if (value instanceof GraphPath path) {
      return plain(List.of(path.vertices(), path.edges()));
    } else if (value instanceof Map<?, ?> entries) {
      Map<Object, Object> map = new TreeMap<>();
      entries.forEach((key, item) -> map.put(key, plain(item)));
      return map;
    } else if (value instanceof Collection<?> items) {
      return items.stream().map(Neo4j::plain).toList();
    }
    return value instanceof CypherDuration ? value.toString() : value;
  }

  @Override
  public void close() throws IOException {
    statements.close();
    process.onExit().join();
  }
}
