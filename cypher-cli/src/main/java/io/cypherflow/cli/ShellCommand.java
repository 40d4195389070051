package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.results.SchemaWriter;
import io.cypherflow.results.TableWriter;
import io.cypherflow.results.Terminal;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Script;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.Optional;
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
        :format FORMAT           shows results as table, vertical, csv, json, html, dot or graphml
        :output FILE             writes the next result there, as its suffix or :format says; also takes --overwrite
        :source FILE             runs a file of statements, up to the first that fails
        :param name => literal   sets $name
        :params                  shows the parameters
        :begin                   starts a transaction, which :commit keeps and :rollback undoes
        :save PATH               writes the graph with your changes; also takes --to, --lossy and --overwrite
        :exit                    leaves
      """;

  private static final Pattern WORD = Pattern.compile("'[^']*'|\"[^\"]*\"|\\S+");

  private static final Script.Entry SAVE = new Script.Entry(":save", 1);

  private IntSupplier width = () -> TableWriter.ANY_WIDTH;
  private @Nullable ShellOutput output;
  private boolean hasUnseenFailure;

  /** The files that {@code :source} is in the middle of. */
  private final Set<String> sourced = new HashSet<>();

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

  /** What may follow a command. Only {@code :save} reads all of it. */
  static final class CommandArguments {
    @Parameters(arity = "0..1", paramLabel = "PATH")
    @Nullable String path;

    @Option(names = "--to")
    @Nullable GraphFormat format;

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
      boolean succeeded;
      if (Main.isTerminal(0)) {
        try (org.jline.terminal.Terminal terminal =
            TerminalBuilder.builder().encoding(UTF_8).build()) {
          succeeded = converse(terminal, statements);
        }
      } else {
        succeeded = runPiped(statements);
      }
      statements
          .graph()
          .warnIfUnsaved(succeeded ? "Use :save PATH before you leave." : "Something has failed.");
      return succeeded ? 0 : Main.FAILED;
    }
  }

  /**
   * Piped statements need no editor. Nobody has seen a failure before the next one runs, so nothing
   * is saved after it.
   */
  private boolean runPiped(StatementRunner statements) throws IOException {
    Writer out = new ClosablePipe(main.out);
    for (Script.Entry entry : Script.split(Storage.text(main.in, "Standard input"))) {
      if (isExit(entry)) {
        break;
      }
      hasUnseenFailure |= !run(entry, statements, out);
    }
    return statements.endInput() && !hasUnseenFailure && saveAsAsked(statements);
  }

  /** Does what {@code --save} asks for, and tells whether that has worked. */
  private boolean saveAsAsked(StatementRunner statements) {
    return save.path == null
        || statements.graph().isSavedAt(save.path)
        || run(SAVE, statements, main.out);
  }

  private static CommandArguments arguments(String command) {
    CommandArguments line = new CommandArguments();
    new CommandLine(line)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .parseArgs(
            WORD.matcher(command)
                .results()
                .skip(1)
                .map(word -> word.group().replaceAll("^(['\"])(.*)\\1$", "$2"))
                .toArray(String[]::new));
    return line;
  }

  private void save(CommandArguments line, StatementRunner statements) throws IOException {
    String path = line.path != null ? line.path : save.path;
    if (path == null) {
      throw Errors.argument("Say where the graph is to go: :save PATH");
    }
    try (GraphOutput saved =
        statements
            .graph()
            .output(
                path, requireNonNullElse(line.format, save.format), overwrite || line.overwrite)) {
      statements.save(saved, line.lossy || options.lossy);
    }
  }

  /** Tells whether what {@code --save} asks for has happened. */
  boolean converse(org.jline.terminal.Terminal terminal, StatementRunner statements) {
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
        if (answerLine(reader, statements)) {
          continue;
        }
        boolean open = statements.graph().workspace().isInTransaction();
        if (open && !confirms(reader, "A transaction is open. Roll it back and leave?")) {
          continue;
        } else if (open) {
          statements.graph().workspace().rollBack();
        }
        boolean saved = saveAsAsked(statements);
        if ((saved && !statements.graph().hasUnsavedChanges())
            || confirms(
                reader, "The graph is not saved; :save PATH would keep it. Leave anyway?")) {
          return saved;
        }
      } catch (UserInterruptException e) {
        Cancellation.check();
      }
    }
  }

  /** Tells whether the user wants to go on. */
  private boolean answerLine(LineReader reader, StatementRunner statements) {
    try {
      for (Script.Entry entry : Script.split(reader.readLine("cypher> "))) {
        if (isExit(entry)) {
          return false;
        }
        run(entry, statements, main.out);
      }
      return true;
    } catch (EndOfFileException e) {
      return false;
    }
  }

  /** A second Ctrl-D says yes, as does a terminal that has gone. */
  private static boolean confirms(LineReader reader, String question) {
    try {
      return LineReaderBuilder.builder()
          .terminal(reader.getTerminal())
          .build()
          .readLine(question + " [y/N] ")
          .strip()
          .matches("(?i)y(es)?");
    } catch (EndOfFileException e) {
      return true;
    }
  }

  private static boolean isExit(Script.Entry entry) {
    return entry.text().matches(":(exit|quit)");
  }

  private ShellOutput output() {
    output = output != null ? output : new ShellOutput(graph, options.lossy);
    return output;
  }

  private void source(@Nullable String file, StatementRunner statements, Writer out) {
    if (file == null) {
      throw Errors.argument("Say what to run: :source FILE");
    }
    String name = Storage.name(Storage.path(file));
    if (!sourced.add(name)) {
      throw Errors.argument(name + " would run itself");
    }
    try {
      for (Script.Entry entry : Script.split(Storage.text(Storage.path(file)))) {
        if (isExit(entry)) {
          break;
        } else if (!run(entry, statements, out)) {
          throw Errors.argument("The rest of " + name + " was not run, after line " + entry.line());
        }
      }
    } finally {
      sourced.remove(name);
    }
  }

  private static boolean hasResult(Script.Entry entry) {
    try {
      Statement statement = entry.isCommand() ? null : Parser.statement(entry.text());
      return statement != null
          && (statement.mode() != Statement.Mode.RUN || statement.query().returns());
    } catch (CypherException reportedWhenItRuns) {
      return false;
    }
  }

  private void runOther(Script.Entry entry, StatementRunner statements, Writer out)
      throws IOException {
    switch (entry.isCommand() ? entry.text().split("\\s", 2)[0] : "") {
      case ":save" -> {
        if (hasUnseenFailure) {
          throw Errors.argument(
              "The :save on line "
                  + entry.line()
                  + " was not run, since something before it has failed.");
        }
        save(arguments(entry.text()), statements);
      }
      case ":source" -> source(arguments(entry.text()).path, statements, out);
      case ":format" -> output().setFormat(requireNonNullElse(arguments(entry.text()).path, ""));
      case ":output" -> {
        CommandArguments given = arguments(entry.text());
        output().redirect(given.path, overwrite || given.overwrite);
      }
      default ->
          Optional.ofNullable(
                  output()
                      .run(
                          (writer, spool) -> statements.run(entry, writer, spool),
                          hasResult(entry),
                          out,
                          width.getAsInt()))
              .ifPresent(file -> main.report("Wrote " + Storage.name(file)));
    }
  }

  /** Tells whether it succeeded. */
  private boolean run(Script.Entry entry, StatementRunner statements, Writer out) {
    try {
      long start = System.nanoTime();
      switch (entry.text()) {
        case ":help" -> out.write(HELP);
        case ":schema" -> new SchemaWriter(statements.statistics()).print(out);
        case ":vertical" -> output().toggleVertical();
        case ":params" ->
            out.write(
                Terminal.lines(Literals.of(new TreeMap<>(statements.commands().parameters())))
                    + "\n");
        default -> runOther(entry, statements, out);
      }
      out.flush();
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
