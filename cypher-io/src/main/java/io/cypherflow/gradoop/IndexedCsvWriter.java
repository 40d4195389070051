package io.cypherflow.gradoop;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.ElementId;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.Section;
import io.cypherflow.files.Storage;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Streams one logical graph into Gradoop's indexed CSV layout, from a single thread. A generator
 * knows its columns before its elements, so it is spared the staging and the sort of a {@code
 * GraphExport}, which take five times as long as the rest. Both spell their lines through {@link
 * GradoopSpelling}.
 */
public final class IndexedCsvWriter implements Closeable {
  private static final List<String> GRAPHS = List.of(EpgmElements.GRAPH.toString());

  private final Path folder;
  private final StringBuilder metadata = new StringBuilder();
  private final List<Writer> files = new ArrayList<>();

  /** The file of one label. */
  public static final class Table {
    private final Writer out;
    private final String label;

    private Table(Writer out, String label) {
      this.out = out;
      this.label = label;
    }

    /** Writes an edge, or without ends a vertex. There is a value for each column. */
    public void write(ElementId id, List<ElementId> ends, Object[] values) throws IOException {
      write(GradoopSpelling.start(id, GRAPHS, ends, label), values);
    }

    private void write(String start, Object[] values) throws IOException {
      out.write(GradoopSpelling.line(start, Arrays.stream(values).map(Table::text)));
    }

    private static String text(@Nullable Object value) {
      if (value instanceof List<?> items) {
        return GradoopSpelling.list(items.stream().map(Table::text));
      }
      return value == null ? "" : CsvText.escape(value.toString());
    }
  }

  public IndexedCsvWriter(Path folder, String graphLabel) throws IOException {
    this.folder = folder;
    table(Section.HEADS, graphLabel, "")
        .write(
            GradoopSpelling.start(EpgmElements.GRAPH, null, List.of(), graphLabel), new Object[0]);
  }

  /** Starts a label's file. Columns are written as in the metadata: {@code name:string,age:int}. */
  public Table table(Section section, String label, String columns) throws IOException {
    metadata.append(GradoopSpelling.metadata(section, label, columns));
    Writer out =
        new BufferedWriter(
            new OutputStreamWriter(
                Storage.create(new Path(folder, GradoopSpelling.indexedFile(section, label))),
                UTF_8));
    files.add(out);
    return new Table(out, label);
  }

  @Override
  public void close() throws IOException {
    for (Writer file : files) {
      file.close();
    }
    try (OutputStream out = Storage.create(new Path(folder, GradoopCsv.METADATA))) {
      out.write(metadata.toString().getBytes(UTF_8));
    }
  }
}
