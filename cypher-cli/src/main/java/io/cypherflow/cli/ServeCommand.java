package io.cypherflow.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.engine.StatementOptions;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.StatisticsFiles;
import io.cypherflow.server.BoltServer;
import io.cypherflow.server.Credentials;
import io.cypherflow.server.ServerSettings;
import io.cypherflow.serving.SharedGraph;
import io.cypherflow.serving.Transaction;
import io.cypherflow.store.StoreVersion;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Serves a graph over Bolt until the process is told to end. */
@Command(
    name = "serve",
    description =
        "Serves a graph to Neo4j's drivers. The password is CYPHERFLOW_PASSWORD, or else a new one that is printed.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  cypherflow serve --graph data/graph --writable --keep 10")
final class ServeCommand implements Callable<Integer> {
  @ParentCommand Main main;
  @Spec CommandSpec command;
  @Mixin GraphOptions graph;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "Where to listen. Any but loopback needs TLS. Default: ${DEFAULT-VALUE}.")
  String host = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "0 takes any free one. Default: ${DEFAULT-VALUE}.")
  int port = 7687;

  @Option(names = "--user", paramLabel = "NAME", description = "Default: ${DEFAULT-VALUE}.")
  String user = "neo4j";

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "A certificate or a chain of them, in PEM format.")
  @Nullable File certificate;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key, in PKCS #8.")
  @Nullable File key;

  @Option(
      names = "--writable",
      description = "Take writes. The graph must be a store, and each commit is a version of it.")
  boolean writable;

  @Option(
      names = "--keep",
      paramLabel = "N",
      description = "After a commit, delete all but the latest N versions. Default: keep all.")
  @Nullable Integer keep;

  @Option(names = "--max-connections", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  int connections = 200;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "The longest that a transaction may last. Default: 600.")
  double timeout = 600;

  @Option(
      names = "--idle-timeout",
      paramLabel = "SECONDS",
      description = "How long a writer may be silent, and a client may stop reading. Default: 30.")
  double idleTimeout = 30;

  @Option(
      names = "--slow",
      paramLabel = "SECONDS",
      description = "Log a statement that takes longer. Default: 1.")
  double slow = 1;

  @Override
  public Integer call() throws IOException {
    SharedGraph.Mode mode = check();
    Session.requireAttached("A server's answers");
    String given = System.getenv("CYPHERFLOW_PASSWORD");
    String password = given == null || given.isEmpty() ? Credentials.newPassword() : given;
    ServerSettings settings =
        new ServerSettings(
            host,
            port,
            new Credentials(user, password),
            certificate == null ? null : new ServerSettings.Tls(certificate, requireNonNull(key)),
            Main.Version.number(),
            connections,
            seconds(timeout),
            seconds(idleTimeout),
            seconds(slow));
    main.showsProgress = false;
    main.silenceFlink();
    try (Session session = graph.start(main);
        SharedGraph shared = open(session, mode);
        BoltServer server =
            new BoltServer(shared, settings, line -> main.report(Instant.now() + " " + line))) {
      warmUp(shared);
      if (!password.equals(given)) {
        main.out.write("The password of " + user + " is " + password + "\n");
      }
      main.out.write("Listening on " + server.address() + (writable ? "" : " (read-only)") + "\n");
      main.out.flush();
      awaitSignal();
    }
    main.report("Stopped");
    return 0;
  }

  private SharedGraph.Mode check() {
    Path path = graph.path();
    boolean follows = path != null && graph.asOf == null && StoreVersion.isStore(path);
    if ((certificate == null) != (key == null)) {
      throw usage("--tls-cert and --tls-key go together");
    } else if (port < 0
        || port > 0xFFFF
        || connections < 1
        || !(timeout > 0 && idleTimeout > 0 && slow >= 0)) {
      throw usage("--port must be from 0 to 65535, and the limits must be more than 0");
    } else if (keep != null && (keep < 1 || !writable)) {
      throw usage("--keep must be 1 or more, and goes with --writable");
    } else if (writable && !follows) {
      throw usage(
          "--writable needs the latest version of a store. Make one with: cypherflow convert --graph "
              + (path != null && Storage.exists(path) ? graph.graph : "empty")
              + " --to store --output PATH");
    }
    return writable
        ? SharedGraph.Mode.WRITABLE
        : follows ? SharedGraph.Mode.FOLLOWING : SharedGraph.Mode.FIXED;
  }

  private SharedGraph open(Session session, SharedGraph.Mode mode) {
    Path path = graph.path();
    return new SharedGraph(
        session.open().source(),
        path == null ? null : StatisticsFiles.readStored(path),
        session::newEnvironment,
        StatementOptions.DEFAULTS.with(graph.namedImports()),
        mode,
        requireNonNullElse(keep, 0));
  }

  /** The first statement of a JVM loads classes for longer than the JDBC driver waits. */
  private static void warmUp(SharedGraph shared) {
    try (Transaction first = shared.begin(true)) {
      first.run("CALL dbms.components()", Map.of()).rows().close();
    }
  }

  /** {@link Main} turns SIGTERM and Ctrl-C into an interrupt. */
  private static void awaitSignal() {
    while (!Thread.interrupted()) {
      LockSupport.park();
    }
  }

  private static Duration seconds(double seconds) {
    return Duration.ofNanos((long) (seconds * 1e9));
  }

  private ParameterException usage(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
