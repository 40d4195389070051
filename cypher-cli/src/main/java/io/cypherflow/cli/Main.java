package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.minicluster.Jobs;
import io.cypherflow.results.TableWriter;
import io.cypherflow.results.Terminal;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.jline.terminal.TerminalBuilder;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Starts a command and turns its outcome into an exit status. */
@Command(
    name = "cypherflow",
    description = "Runs openCypher on Apache Flink.",
    subcommands = {
      QueryCommand.class,
      ShellCommand.class,
      ServeCommand.class,
      SchemaCommand.class,
      MapCommand.class,
      StatsCommand.class,
      ConvertCommand.class,
      VersionsCommand.class,
      CompactCommand.class,
      GenerateCommand.class,
      AutoComplete.GenerateCompletion.class
    },
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {"0:done", "1:a query or the data failed", "2:wrong usage"})
public final class Main {
  static final int FAILED = 1;

  final InputStream in;
  final Writer out;
  final PrintWriter err;

  boolean showsProgress;
  private boolean writesToTerminal;

  Main(InputStream in, Writer out, PrintWriter err, boolean showsProgress) {
    this.showsProgress = showsProgress;
    this.in = in;
    this.out = out;
    this.err = err;
  }

  public static void main(String[] arguments) {
    // Before any class asks for a logger.
    if (List.of(arguments).contains("--verbose")) {
      System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "info");
    }
    boolean submitted = Session.isUnderFlinkRun();
    if (!submitted) {
      // In Turkish, Flink does not find the getters of Gradoop's classes.
      Locale.setDefault(Locale.ROOT);
    }
    // System.out would hide a closed pipe, and the command would write on into nothing.
    PrintStream original = System.out;
    OutputStream stdout = submitted ? original : new FileOutputStream(FileDescriptor.out);
    Writer out = new BufferedWriter(new OutputStreamWriter(stdout, UTF_8), 1 << 16);
    PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
    Main main = new Main(System.in, isTerminal(1) ? Terminal.guard(out) : out, err, isTerminal(2));
    main.writesToTerminal = !submitted && isTerminal(1);
    int status;
    try {
      status = submitted ? main.run(arguments) : main.runUntilSignal(arguments);
    } finally {
      System.setOut(original);
    }
    if (!submitted) {
      System.exit(status);
    } else if (status != 0) {
      // This JVM may be a job manager's, which must not be ended.
      throw new IllegalStateException("cypherflow failed with status " + status);
    }
  }

  /** Under {@code flink run}, Flink prints each job's id and result to where the rows go. */
  void silenceFlink() {
    if (Session.isUnderFlinkRun()
        && !Jobs.isDetached(ExecutionEnvironment.getExecutionEnvironment())) {
      System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    }
  }

  /** Java itself only tells whether both input and output are a terminal. */
  @SuppressWarnings("SystemConsoleNull") // Flink 1.20 does not run on the Java that changes it.
  static boolean isTerminal(int descriptor) {
    try {
      return Files.readSymbolicLink(Paths.get("/proc/self/fd/" + descriptor))
          .toString()
          .matches("/dev/(pts|tty).*");
    } catch (IOException e) {
      return System.console() != null;
    }
  }

  /** How many cells a line of standard output has. */
  int width() {
    if (!writesToTerminal) {
      return TableWriter.ANY_WIDTH;
    }
    try (org.jline.terminal.Terminal terminal = TerminalBuilder.builder().dumb(true).build()) {
      return terminal.getWidth() > 0 ? terminal.getWidth() : TableWriter.ANY_WIDTH;
    } catch (IOException unknown) {
      return TableWriter.ANY_WIDTH;
    }
  }

  /** On Ctrl-C the JVM waits until the command has cancelled its job and removed its files. */
  private int runUntilSignal(String... arguments) {
    Thread command = Thread.currentThread();
    LastResort lastResort = new LastResort();
    lastResort.start();
    CompletableFuture<Boolean> done = new CompletableFuture<>();

    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  command.interrupt();
                  lastResort.startCountdown();
                  done.join();
                }));
    try {
      int status = run(arguments);
      lastResort.setStatus(status);
      return status;
    } finally {
      done.complete(true);
    }
  }

  int run(String... arguments) {
    return new CommandLine(this)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(out, true))
        .setErr(err)
        .setExecutionExceptionHandler((failure, command, parsed) -> status(failure))
        .execute(arguments);
  }

  private int status(Exception failure) throws Exception {
    Exception cause =
        failure instanceof UncheckedIOException wrapper ? wrapper.getCause() : failure;
    if (Thread.interrupted()) {
      report("Cancelled");
    } else if (cause instanceof IOException pipe && ClosablePipe.isBroken(pipe)) {
      // The reader has all that it wanted, as with `| head`.
      return 0;
    } else if (cause instanceof CypherException || cause instanceof IOException) {
      report(String.valueOf(cause.getMessage()));
    } else {
      throw failure;
    }
    return FAILED;
  }

  void warn(String message) {
    report("Warning: " + message);
  }

  void reportTimeSince(long start) {
    report(String.format(Locale.ROOT, "Done in %.2f s", (System.nanoTime() - start) / 1e9));
  }

  void report(String message) {
    err.println(Terminal.lines(message));
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"cypherflow " + number()};
    }

    static String number() {
      return requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }
  }
}
