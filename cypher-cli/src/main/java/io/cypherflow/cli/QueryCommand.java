package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.engine.Engine;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.formats.GraphFormat;
import io.cypherflow.formats.GraphOutput;
import io.cypherflow.results.CsvWriter;
import io.cypherflow.results.DotWriter;
import io.cypherflow.results.ElementWriter;
import io.cypherflow.results.HtmlWriter;
import io.cypherflow.results.JsonWriter;
import io.cypherflow.results.PartWriter;
import io.cypherflow.results.ResultWriter;
import io.cypherflow.results.TableWriter;
import io.cypherflow.results.VertexNamer;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Script;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Cancellation;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.flink.core.fs.Path;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Runs statements and writes their results. */
@Command(
    name = "query",
    description =
        "Runs a query, or a file of statements. Put EXPLAIN or PROFILE before a query to see its plan.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  cypherflow query 'MATCH (a)-[:knows]->(b) RETURN a.name, b.name'",
      "  cypherflow query --graph data/social --format csv --file report.cypher",
      "  cypherflow query --graph empty --file load.cypher --save data/graph",
      "  cypherflow query --format html --output page.html 'MATCH p = ()-->() RETURN p'",
      "  cypherflow query --format gradoop --output matches 'MATCH (a)-[:knows]->(b)'"
    })
final class QueryCommand implements Callable<Integer> {
  private static final int MIN_WIDTH = 20;

  enum Format {
    TABLE,
    VERTICAL,
    CSV,
    JSON,
    PARQUET,
    GRAPHML,
    HTML,
    DOT,
    GRADOOP,
    GRADOOP_INDEXED,
    STORE;

    /**
     * For those that are text. Takes the properties that name the vertices of pictures, by label.
     */
    ResultWriter writer(
        Writer out, int width, boolean guardsFormulas, boolean lossy, Map<String, String> captions)
        throws IOException {
      return switch (this) {
        case CSV -> new CsvWriter(out, guardsFormulas);
        case JSON -> new JsonWriter(out);
        case GRAPHML -> new ElementWriter(out, lossy);
        case HTML -> new HtmlWriter(out, new VertexNamer(captions, true));
        case DOT -> new DotWriter(out, new VertexNamer(captions, true));
        case TABLE, VERTICAL -> new TableWriter(out, width, this == VERTICAL);
        case PARQUET, GRADOOP, GRADOOP_INDEXED, STORE ->
            throw new IllegalStateException(this + " is not text");
      };
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  @ParentCommand Main main;
  @Spec CommandSpec command;
  @Mixin GraphOptions graph;
  @Mixin QueryOptions options;
  @Mixin SaveOptions save;

  @Parameters(arity = "0..1", paramLabel = "QUERY", description = "The query.")
  @Nullable String query;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "Statements ended by ';', and :param lines. '-' is standard input.")
  @Nullable String file;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "One of ${COMPLETION-CANDIDATES}. Gradoop's formats and store write one graph for each row. Default: table.")
  Format format = Format.TABLE;

  @Option(
      names = "--output",
      paramLabel = "PATH",
      description =
          "Write here instead of to standard output. With a / at its end, tasks write CSV or Parquet as a folder of parts.")
  @Nullable String output;

  @Option(
      names = "--overwrite",
      description = "Replace what --output or --save names. A store gets a new version.")
  boolean overwrite;

  @Option(
      names = "--no-formula-guard",
      description = "In CSV, put no apostrophe before a string that starts like a formula.")
  boolean rawStrings;

  @Option(
      names = "--width",
      paramLabel = "N",
      description =
          "Fit tables into lines of this length. Default: the terminal's, and any in a pipe or file.")
  @Nullable Integer width;

  @Option(
      names = "--caption",
      paramLabel = "LABEL=KEY",
      description = "The property that names a label's vertices in pictures. Repeatable.")
  Map<String, String> captions = new HashMap<>();

  @Option(
      names = "--fail-at-end",
      description = "Go on after a failed statement, and save what the others have written.")
  boolean failAtEnd;

  @Option(names = "--timing", description = "Say on standard error how long each statement took.")
  boolean timing;

  @Override
  public Integer call() throws IOException {
    List<Script.Entry> script = script();
    options.check();
    if (format == Format.GRADOOP || format == Format.GRADOOP_INDEXED || format == Format.STORE) {
      if (save.path != null) {
        throw new ParameterException(
            command.commandLine(),
            "--save does not go with --format " + format + ". Use --to for its format.");
      }
      writeGraphs(script);
      return 0;
    }
    if (script.stream()
        .anyMatch(entry -> !entry.isCommand() && !entry.text().matches("(?is)\\s*EXPLAIN\\b.*"))) {
      Session.requireAttached(save.path == null ? "A table" : "The changes of each statement");
    }
    if (width != null && width < MIN_WIDTH) {
      throw new ParameterException(
          command.commandLine(), "--width must be " + MIN_WIDTH + " or more");
    } else if (format == Format.PARQUET
        || (format == Format.CSV && output != null && output.endsWith("/"))) {
      return writeParts(script);
    } else if (output == null) {
      main.silenceFlink();
      return run(script, writer(save.path == null ? main.out : new ClosablePipe(main.out)), null);
    }
    Path target = Storage.path(output);
    try (PendingOutput pending = graph.output(target, overwrite)) {
      int status;
      try (Writer out =
          new BufferedWriter(new OutputStreamWriter(Storage.create(pending.draft()), UTF_8))) {
        status = run(script, writer(out), pending.scratch());
      } catch (IOException e) {
        throw pending.failure(e);
      }
      // Only these two can say which statements have no result.
      if (status == 0 || (failAtEnd && (format == Format.JSON || format == Format.HTML))) {
        pending.commit();
      }
      return status;
    }
  }

  /** On a cluster nothing joins the parts, since they would all pass through this process. */
  private int writeParts(List<Script.Entry> script) throws IOException {
    if (output == null
        || script.stream()
                .filter(
                    entry -> !entry.isCommand() && Parser.statement(entry.text()).query().returns())
                .count()
            != 1) {
      throw new ParameterException(
          command.commandLine(),
          (format == Format.CSV
                  ? "A folder of parts takes"
                  : "--format parquet takes --output, and")
              + " one statement that returns rows");
    }
    boolean joined = !output.endsWith("/") && !Session.isUnderFlinkRun();
    Path target = Storage.path(output);
    try (PendingOutput pending =
        joined ? graph.output(target, overwrite) : graph.folder(target, overwrite)) {
      int status =
          run(
              script,
              new PartWriter(
                  pending,
                  format == Format.CSV ? new CsvWriter(main.out, !rawStrings).format() : null,
                  options.lossy,
                  joined),
              null);
      if (status == 0) {
        pending.commit();
      }
      return status;
    }
  }

  private List<Script.Entry> script() throws IOException {
    if ((query == null) == (file == null)) {
      throw new ParameterException(command.commandLine(), "Give either a query or --file");
    } else if (file == null) {
      List<Script.Entry> entries = Script.split(requireNonNull(query));
      // One query stays as it was typed, so that positions in errors count from its start.
      return entries.size() <= 1 ? List.of(new Script.Entry(requireNonNull(query), 1)) : entries;
    }
    return Script.split(
        file.equals("-")
            ? Storage.text(main.in, "Standard input")
            : Storage.text(Storage.path(file)));
  }

  private ResultWriter writer(Writer out) throws IOException {
    boolean fitted = output == null && (format == Format.TABLE || format == Format.VERTICAL);
    return format.writer(
        out,
        width != null ? width : fitted ? main.width() : TableWriter.ANY_WIDTH,
        !rawStrings,
        options.lossy,
        captions);
  }

  private int run(List<Script.Entry> script, ResultWriter writer, @Nullable Path spool)
      throws IOException {
    try (writer;
        Session session = graph.start(main)) {
      try (StatementRunner statements = open(session, writer);
          GraphOutput saved =
              save.path == null
                  ? null
                  : statements.graph().output(save.path, save.format, overwrite)) {
        int status = 0;
        for (int i = 0; i < script.size() && (status == 0 || failAtEnd); i++) {
          Cancellation.check();
          status = run(script.get(i), statements, writer, spool) ? status : Main.FAILED;
        }
        Cancellation.check();
        writer.finish();
        status = statements.endInput() ? status : Main.FAILED;
        if (saved != null && (status == 0 || failAtEnd)) {
          statements.save(saved, options.lossy);
        }
        statements
            .graph()
            .warnIfUnsaved(
                saved == null ? "Add --save PATH to keep them." : "A statement has failed.");
        return status;
      }
    }
  }

  private StatementRunner open(Session session, ResultWriter writer) throws IOException {
    try {
      return new StatementRunner(main, session, graph, options, file, save.path);
    } catch (CypherException e) {
      writer.error(e);
      writer.finish();
      throw e;
    }
  }

  /** Tells whether the statement succeeded. */
  private boolean run(
      Script.Entry entry, StatementRunner statements, ResultWriter writer, @Nullable Path spool)
      throws IOException {
    try {
      long start = System.nanoTime();
      statements.run(entry, writer, spool);
      if (timing && !entry.isCommand()) {
        main.reportTimeSince(start);
      }
      return true;
    } catch (CypherException e) {
      Cancellation.check();
      writer.error(e);
      main.report(
          (entry.line() > 1 ? "In the statement that starts on line " + entry.line() + ": " : "")
              + e.getMessage());
      return false;
    }
  }

  private void writeGraphs(List<Script.Entry> script) throws IOException {
    List<Script.Entry> queries = script.stream().filter(entry -> !entry.isCommand()).toList();
    boolean runs =
        queries.size() != 1 || Parser.statement(queries.get(0).text()).mode() == Statement.Mode.RUN;
    if (queries.size() != 1 || (runs && output == null)) {
      throw new ParameterException(
          command.commandLine(), "--format " + format + " takes one statement, and --output");
    }
    try (GraphOutput pending =
            runs
                ? graph.output(
                    Storage.path(requireNonNull(output)),
                    GraphFormat.valueOf(format.name()),
                    overwrite)
                : null;
        Session session = graph.start(main);
        StatementRunner statements =
            new StatementRunner(main, session, graph, options, file, null)) {
      StatementRunner.Action action =
          pending == null
              ? this::explainGraphs
              : (engine, statement) ->
                  session.write(
                      matches(engine, statement), pending, options.lossy, "Cypherflow query");
      // The job publishes its output, so nothing after it may fail.
      for (Script.Entry entry : script.subList(0, 1 + script.indexOf(queries.get(0)))) {
        statements.run(entry, action);
      }
    }
  }

  private void explainGraphs(Engine engine, Statement statement) throws IOException {
    main.silenceFlink();
    new TableWriter(main.out)
        .plan(engine.explainGraphs(statement, statement.mode() == Statement.Mode.PROFILE));
    main.out.flush();
  }

  private static FlinkGraph matches(Engine engine, Statement statement) {
    GraphCollection matches =
        engine.graphs(
            statement, null, GradoopFlinkConfig.createConfig(engine.graph().environment()));
    return new EpgmGraph(matches.getGraphHeads(), matches.getVertices(), matches.getEdges());
  }
}
