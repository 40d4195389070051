package io.cypherflow.server;

import io.cypherflow.ElementId;
import io.cypherflow.engine.OpenPackages;
import io.cypherflow.engine.StatementOptions;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.minicluster.EmbeddedCluster;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.serving.SharedGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.store.StoreGraph;
import io.cypherflow.store.StoreVersion;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;

/** A server on a free port of loopback, for a new store without elements. */
public final class TestServer implements AutoCloseable {
  public static final String PASSWORD = "open sesame";

  final List<String> log = new CopyOnWriteArrayList<>();
  final org.apache.flink.core.fs.Path store;
  final EmbeddedCluster cluster = new EmbeddedCluster(2);
  private final SharedGraph graph;
  private final BoltServer server;

  public TestServer(Path folder) {
    this(folder, SharedGraph.Mode.WRITABLE, 50, Duration.ofSeconds(30));
  }

  /** Opens the store in the folder if it has one. */
  TestServer(Path folder, SharedGraph.Mode mode, int connections, Duration idle) {
    OpenPackages.require();
    store = Storage.path(folder.resolve("store").toString());
    if (!StoreVersion.isStore(store)) {
      ExecutionEnvironment here = new CollectionEnvironment();
      try (GraphOutput output = new GraphOutput(store, GraphFormat.STORE, false, false, null)) {
        Jobs.await(
            here,
            "Create",
            () -> output.write(new SplitGraph(here, StoreGraph.empty(new ElementId(1, 1))), false));
      }
    }
    graph =
        new SharedGraph(
            StoreGraph.open(store, 0),
            null,
            cluster::newEnvironment,
            StatementOptions.DEFAULTS,
            mode,
            3);
    server =
        new BoltServer(
            graph,
            new ServerSettings(
                "127.0.0.1",
                0,
                new Credentials("neo4j", PASSWORD),
                null,
                "1.2.3",
                connections,
                Duration.ofMinutes(2),
                idle,
                Duration.ofSeconds(60)),
            log::add);
  }

  int port() {
    return server.port();
  }

  public Driver driver() {
    return driver("bolt", PASSWORD);
  }

  Driver driver(String scheme, String password) {
    return GraphDatabase.driver(
        scheme + "://127.0.0.1:" + port(), AuthTokens.basic("neo4j", password));
  }

  @Override
  public void close() {
    server.close();
    graph.close();
    cluster.close();
  }
}
