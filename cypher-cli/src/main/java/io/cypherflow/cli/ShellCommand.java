package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherException;
import io.cypherflow.files.Storage;
import io.cypherflow.results.ResultWriter;
import io.cypherflow.results.TableWriter;
import io.cypherflow.results.Terminal;
import io.cypherflow.scan.Schema;
import io.cypherflow.syntax.Script;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Literals;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.TerminalBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Reads statements from a terminal, and answers each. */
@Command(
    name = "shell",
    description = "Answers statements as you type them. Type :help there.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  cypherflow shell --graph data/social")
final class ShellCommand implements Callable<Integer> {
  private static final String HELP =
      """
      A statement ends with ; and may span lines. Tab completes labels, types and keys.
      Ctrl-C cancels a statement, and Ctrl-D leaves.
        :schema                  the graph's labels and types, with their keys
        :param name => literal   sets $name
        :params                  shows the parameters
        :exit                    leaves
      """;

  @ParentCommand Main main;
  @Mixin GraphOptions graph;
  @Mixin QueryOptions options;

  @Option(
      names = "--history",
      paramLabel = "FILE",
      description = "Where typed statements are kept. Default: ~/.cypherflow_history.")
  File history = new File(System.getProperty("user.home"), ".cypherflow_history");

  @Override
  public Integer call() throws IOException {
    ParameterValues parameters = options.check();
    Session.requireAttached("The shell's answers");
    main.silenceFlink();
    try (Session session = graph.start(main)) {
      StatementRunner statements = new StatementRunner(main, session, options, parameters);
      if (!Main.isTerminal(0)) {
        // Piped statements need no editor, and their failures should show in the status.
        List<Script.Entry> script = Script.split(Storage.text(main.in, "Standard input"));
        return script.stream()
                    .takeWhile(entry -> !isExit(entry))
                    .filter(entry -> !run(entry, statements))
                    .count()
                > 0
            ? Main.FAILED
            : 0;
      }
      try (org.jline.terminal.Terminal terminal =
          TerminalBuilder.builder().encoding(UTF_8).build()) {
        converse(terminal, statements);
      }
      return 0;
    }
  }

  void converse(org.jline.terminal.Terminal terminal, StatementRunner statements) {
    terminal.handle(
        org.jline.terminal.Terminal.Signal.INT, signal -> statements.cancel("Cancelled"));
    LineReader reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(new StatementLines())
            .completer(new NameCompleter(statements::knownSchema))
            .variable(LineReader.HISTORY_FILE, history)
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "   ...> ")
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.CASE_INSENSITIVE, true)
            .build();
    main.report("End a statement with ; and type :help for more.");
    while (true) {
      try {
        for (Script.Entry entry : Script.split(reader.readLine("cypher> "))) {
          if (isExit(entry)) {
            return;
          }
          run(entry, statements);
        }
      } catch (UserInterruptException e) {
        Cancellation.check();
      } catch (EndOfFileException e) {
        return;
      }
    }
  }

  private static boolean isExit(Script.Entry entry) {
    return entry.text().matches(":(exit|quit)");
  }

  /** Tells whether it succeeded. */
  private boolean run(Script.Entry entry, StatementRunner statements) {
    ResultWriter table = new TableWriter(main.out);
    try {
      long start = System.nanoTime();
      switch (entry.text()) {
        case ":help" -> main.out.write(HELP);
        case ":schema" -> writeSchema(statements.schema(), table);
        case ":params" ->
            main.out.write(
                Terminal.lines(Literals.of(new TreeMap<>(statements.parameters().values())))
                    + "\n");
        default -> statements.run(entry, table, null);
      }
      main.out.flush();
      if (!entry.isCommand()) {
        main.reportTimeSince(start);
      }
      return true;
    } catch (CypherException e) {
      Cancellation.check();
      main.report(String.valueOf(e.getMessage()));
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void writeSchema(Schema schema, ResultWriter table) throws IOException {
    table.start(List.of("element", "keys"));
    for (Map.Entry<String, Set<String>> label : schema.vertices().entrySet()) {
      table.row(
          List.of(
              "(" + (label.getKey().isEmpty() ? "" : ":" + label.getKey()) + ")",
              List.copyOf(label.getValue())));
    }
    for (Map.Entry<String, Set<String>> type : schema.edges().entrySet()) {
      table.row(List.of("[:" + type.getKey() + "]", List.copyOf(type.getValue())));
    }
    table.end();
  }
}
