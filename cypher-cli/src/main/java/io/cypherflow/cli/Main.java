package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.results.Terminal;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Starts a command and turns its outcome into an exit status. */
@Command(
    name = "cypherflow",
    description = "Runs openCypher on Apache Flink.",
    subcommands = {QueryCommand.class, StatsCommand.class, GenerateCommand.class},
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

  Main(InputStream in, Writer out, PrintWriter err) {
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
    // System.out would hide a closed pipe, and the command would write on into nothing.
    OutputStream stdout = submitted ? System.out : new FileOutputStream(FileDescriptor.out);
    Writer out = new BufferedWriter(new OutputStreamWriter(stdout, UTF_8), 1 << 16);
    int status =
        new Main(System.in, out, new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true))
            .run(arguments);
    if (!submitted) {
      System.exit(status);
    } else if (status != 0) {
      // This JVM may be a job manager's, which must not be ended.
      throw new IllegalStateException("cypherflow failed with status " + status);
    }
  }

  int run(String... arguments) {
    return new CommandLine(this)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(out, true))
        .setErr(err)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!(failure instanceof CypherException || failure instanceof IOException)) {
                throw failure;
              }
              report(String.valueOf(failure.getMessage()));
              return FAILED;
            })
        .execute(arguments);
  }

  void report(String message) {
    err.println(Terminal.lines(message));
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "cypherflow "
            + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}
