package io.cypherflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.results.PartWriter;
import io.cypherflow.results.ResultWriter;
import io.cypherflow.results.TableWriter;
import io.cypherflow.values.Errors;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Where a shell's results go, and in which format, as {@code :output} and {@code :format} say. */
final class ShellOutput {
  private static final List<String> FORMATS =
      List.of("table", "vertical", "csv", "json", "html", "dot", "graphml", "parquet");

  /** What runs a statement. Takes a folder that the cluster shares, if there is one. */
  interface Statement {
    void run(ResultWriter writer, @Nullable Path spool) throws IOException;
  }

  private final GraphOptions graph;
  private final boolean lossy;
  private QueryCommand.Format format = QueryCommand.Format.TABLE;
  private @Nullable Path target;
  private boolean overwrite;

  ShellOutput(GraphOptions graph, boolean lossy) {
    this.graph = graph;
    this.lossy = lossy;
  }

  void setFormat(String name) {
    if (!FORMATS.contains(name.toLowerCase(Locale.ROOT))) {
      throw Errors.argument(":format takes one of " + String.join(", ", FORMATS));
    }
    format = QueryCommand.Format.valueOf(name.toUpperCase(Locale.ROOT));
  }

  void toggleVertical() {
    format =
        format == QueryCommand.Format.VERTICAL
            ? QueryCommand.Format.TABLE
            : QueryCommand.Format.VERTICAL;
  }

  /** Sends the next result to a file, or with null to the screen after all. */
  void redirect(@Nullable String file, boolean replaces) {
    target = null;
    if (file != null) {
      // Better now than after the statement.
      graph.output(Storage.path(file), replaces).close();
      target = Storage.path(file);
      overwrite = replaces;
    }
  }

  /**
   * Runs a statement. Gives the file that it has written, if it has.
   *
   * @param hasResult whether it returns rows or a plan, so that it is the one for a file
   */
  @Nullable Path run(Statement statement, boolean hasResult, Writer screen, int width)
      throws IOException {
    Path file = hasResult ? target : null;
    if (file == null) {
      boolean shown = hasResult && format != QueryCommand.Format.PARQUET;
      if (hasResult && !shown) {
        throw Errors.argument("Parquet needs a file. Name one with :output FILE.");
      }
      write(statement, writer(shown ? format : QueryCommand.Format.TABLE, screen, width), null);
      return null;
    }
    QueryCommand.Format chosen = formatOf(file);
    try (PendingOutput pending = graph.output(file, overwrite)) {
      if (chosen == QueryCommand.Format.PARQUET) {
        write(statement, new PartWriter(pending, null, lossy, true), null);
      } else {
        try (Writer out =
            new BufferedWriter(new OutputStreamWriter(Storage.create(pending.draft()), UTF_8))) {
          write(statement, writer(chosen, out, TableWriter.ANY_WIDTH), pending.scratch());
        } catch (IOException e) {
          throw pending.failure(e);
        }
      }
      pending.commit();
    }
    target = null;
    return file;
  }

  /** A file's suffix goes before the format of the screen. */
  private QueryCommand.Format formatOf(Path file) {
    String suffix = file.getName().replaceFirst("(?s).*\\.", "").toUpperCase(Locale.ROOT);
    return FORMATS.contains(suffix.toLowerCase(Locale.ROOT))
        ? QueryCommand.Format.valueOf(suffix)
        : format;
  }

  private ResultWriter writer(QueryCommand.Format chosen, Writer out, int width)
      throws IOException {
    return chosen.writer(out, width, true, lossy, Map.of());
  }

  private static void write(Statement statement, ResultWriter writer, @Nullable Path spool)
      throws IOException {
    try (writer) {
      statement.run(writer, spool);
      writer.finish();
    }
  }
}
