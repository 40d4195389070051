package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.GraphDataSink;
import io.cypherflow.engine.GraphOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.results.ResultWriter;
import io.cypherflow.results.SchemaWriter;
import io.cypherflow.results.TableWriter;
import io.cypherflow.results.Terminal;
import io.cypherflow.syntax.Script;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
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
        :schema                  the labels and types, with their counts, properties and connections
      :vertical                turns on or off a line for each value
        :param name => literal   sets $name
        :params                  shows the parameters
        :save PATH               writes the graph with your changes; also takes --to, --lossy and --overwrite
      :exit                    leaves
      """;

  private static final Pattern WORD = Pattern.compile("'[^']*'|\"[^\"]*\"|\\S+");

  /** What this shell has written, it may replace. */
  private final Set<String> savedTo = new HashSet<>();

  private IntSupplier width = () -> TableWriter.ANY_WIDTH;
  private boolean vertical;

  @ParentCommand Main main;
  @Mixin GraphOptions graph;
  @Mixin QueryOptions options;
  @Mixin SaveOptions save;

  @Option(
      names = "--overwrite",
      description = "Let --save and :save replace a graph. A store gets a new version.")
  boolean overwrite;

  @Option(
      names = "--history",
      paramLabel = "FILE",
      description = "Where typed statements are kept. Default: ~/.cypherflow_history.")
  File history = new File(System.getProperty("user.home"), ".cypherflow_history");

  /** What may follow {@code :save}. */
  static final class SaveLine {
    @Parameters(arity = "0..1", paramLabel = "PATH")
    @Nullable String path;

    @Option(names = "--to")
    GraphDataSink.@Nullable Format format;

    @Option(names = "--overwrite")
    boolean overwrite;

    @Option(names = "--lossy")
    boolean lossy;
  }

  @Override
  public Integer call() throws IOException {
    options.check();
    Session.requireAttached("The shell's answers");
    main.silenceFlink();
    try (Session session = graph.start(main);
        StatementRunner statements =
            new StatementRunner(main, session, graph, options, null, save.path)) {
      if (save.path != null) {
        // Better now than after an hour's work.
        statements.graph().output(save.path, save.format, overwrite).close();
      }
      boolean succeeded = answer(statements);
      if (save.path != null && statements.graph().needsSaving()) {
        succeeded &= run(new Script.Entry(":save", 1), statements);
      }
      statements.graph().warnIfUnsaved("Use :save PATH before you leave.");
      return succeeded ? 0 : Main.FAILED;
    }
  }

  private boolean answer(StatementRunner statements) throws IOException {
    if (!Main.isTerminal(0)) {
      // Piped statements need no editor, and their failures should show in the status.
      List<Script.Entry> script = Script.split(Storage.text(main.in, "Standard input"));
      return script.stream()
              .takeWhile(entry -> !isExit(entry))
              .filter(entry -> !run(entry, statements))
              .count()
          == 0;
    }
    try (org.jline.terminal.Terminal terminal = TerminalBuilder.builder().encoding(UTF_8).build()) {
      converse(terminal, statements);
    }
    return true;
  }

  private void save(String command, StatementRunner statements) throws IOException {
    SaveLine line = new SaveLine();
    new CommandLine(line)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .parseArgs(
            WORD.matcher(command)
                .results()
                .skip(1)
                .map(word -> word.group().replaceAll("^(['\"])(.*)\\1$", "$2"))
                .toArray(String[]::new));
    String path = line.path != null ? line.path : save.path;
    if (path == null) {
      throw Errors.argument("Say where the graph is to go: :save PATH");
    }
    try (GraphOutput output =
        statements
            .graph()
            .output(
                path,
                requireNonNullElse(line.format, save.format),
                overwrite || line.overwrite || savedTo.contains(path))) {
      statements.save(output, line.lossy);
    }
    savedTo.add(path);
  }

  void converse(org.jline.terminal.Terminal terminal, StatementRunner statements) {
    width = () -> terminal.getWidth() > 0 ? terminal.getWidth() : TableWriter.ANY_WIDTH;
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
    ResultWriter table = new TableWriter(main.out, width.getAsInt(), vertical);
    try {
      long start = System.nanoTime();
      switch (entry.text()) {
        case ":help" -> main.out.write(HELP);
        case ":schema" -> new SchemaWriter(statements.census()).print(main.out);
        case ":vertical" -> vertical = !vertical;
        case ":params" ->
            main.out.write(
                Terminal.lines(Literals.of(new TreeMap<>(statements.commands().parameters())))
                    + "\n");
        default -> {
          if (entry.text().matches(":save\\b.*")) {
            save(entry.text(), statements);
          } else {
            statements.run(entry, table, null);
          }
        }
      }
      main.out.flush();
      if (!entry.isCommand()) {
        main.reportTimeSince(start);
      }
      return true;
    } catch (CypherException | CommandLine.ParameterException e) {
      Cancellation.check();
      main.report(String.valueOf(e.getMessage()));
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
