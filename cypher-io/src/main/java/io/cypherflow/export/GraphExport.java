package io.cypherflow.export;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ByteKey;
import io.cypherflow.epgm.Section;
import io.cypherflow.files.Publication;
import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.flow.Flows;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.table.LookupTable;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.io.DiscardingOutputFormat;

/**
 * Writes a graph in one job. A line has a field for each key of its label, so the elements wait
 * until all tasks have told each other their columns.
 */
public final class GraphExport {
  /** The formats that a graph can be written in. */
  public enum Target {
    GRADOOP,
    GRADOOP_INDEXED,
    NEO4J_CSV
  }

  private final Target target;
  private final FlinkGraph graph;
  private final Format format;
  private final boolean lossy;

  /** With {@code lossy}, what the format cannot hold is written as text instead of refused. */
  public GraphExport(FlinkGraph graph, Target target, boolean lossy) {
    this.target = target;
    this.graph = graph;
    this.format =
        switch (target) {
          case GRADOOP -> new GradoopFormat(false, graph.defaultGraph());
          case GRADOOP_INDEXED -> new GradoopFormat(true, graph.defaultGraph());
          case NEO4J_CSV -> new Neo4jFormat();
        };
    this.lossy = lossy;
  }

  /** Adds the sinks that write and publish a folder. It starts no job. */
  public void write(Publication output) {
    DataSet<byte[]> heads = EpgmGraph.scan(graph.heads(), pass(Section.HEADS)).build();
    DataSet<byte[]> entries =
        graph.scan(pass(Section.VERTICES)).build().union(graph.scan(pass(Section.EDGES)).build());
    if (!format.isGradoops() && !lossy) {
      requireOneBareHead(graph, format.name());
    }
    Branches blocks = Branches.of(Chain.over(format.isGradoops() ? entries.union(heads) : entries));
    DataSet<byte[]> columns = blocks.read().then("New columns", task -> newColumns()).build();
    Branches tables =
        Branches.of(
            Chain.over(
                Flows.group(
                    columns,
                    Entry.TABLE,
                    "Columns of each label",
                    () -> GraphExport::mergeColumns)));
    DataSet<byte[]> packed =
        tables
            .read()
            .then(
                "Pack",
                task -> new LookupTable.Packer(Entry.TABLE.open(), UnaryOperator.identity()))
            .build();
    Format spelling = format;
    DataSet<byte[]> lines =
        blocks
            .read()
            .then(
                "Write lines",
                task -> lines(spelling, task.broadcast(0, LookupTable::new)),
                List.of(packed),
                null)
            .build();
    if (format.isGradoops()) {
      lines =
          lines.union(
              Flows.group(tables.read().build(), null, "Metadata", () -> GraphExport::metadata));
    }
    LineSink.byFile(lines).output(sink(output)).name("Write " + format.name());
  }

  /** Gradoop's own source expects its folders even where there are no elements. */
  private LineSink sink(Publication output) {
    if (!format.isGradoops()) {
      return new LineSink(output, List.of(), List.of());
    }
    String suffix = target == Target.GRADOOP ? ".csv" : "";
    return new LineSink(
        output,
        Stream.of(Section.values()).map(section -> section.file + suffix).toList(),
        List.of("metadata.csv"));
  }

  private ElementPass pass(Section section) {
    Encoder encoder = new Encoder(format, section, lossy);
    return new ElementPass.Whole(section.kind(), "Encode", () -> encoder);
  }

  /** Has the job fail unless the graph has one head, without properties. */
  static void requireOneBareHead(FlinkGraph graph, String format) {
    DataSet<byte[]> keys =
        EpgmGraph.scan(
                graph.heads(),
                new ElementPass.Whole(
                    Kind.VERTEX,
                    "Read the heads",
                    () -> (head, out) -> out.collect(new byte[head.properties().size()])))
            .build();
    Flows.group(
            keys,
            null,
            "Check the heads",
            () ->
                (heads, out) -> {
                  int count = 0;
                  for (byte[] head : heads) {
                    if (++count > 1 || head.length > 0) {
                      throw Errors.data(
                          format
                              + " has no place for several graphs, or for a graph's own properties. Use --lossy to write only the vertices and edges.");
                    }
                  }
                })
        .output(new DiscardingOutputFormat<>());
  }

  private static Kernel newColumns() {
    Map<ByteKey, Set<ByteKey>> known = new HashMap<>();
    UnaryOperator<byte[]> table = Entry.TABLE.open();
    return (row, out) -> {
      int tables = known.size();
      Set<ByteKey> columns =
          known.computeIfAbsent(new ByteKey(table.apply(row)), unused -> new HashSet<>());
      if (columns.addAll(Entry.columnsOf(row)) || known.size() > tables) {
        out.collect(row);
      }
    };
  }

  private static void mergeColumns(Iterable<byte[]> rows, Output out) {
    Entry table = null;
    for (byte[] row : rows) {
      Entry entry = Entry.of(row);
      table =
          table != null ? table : new Entry(entry.section(), entry.label(), "", new HashMap<>());
      for (Entry.Column column : entry.cells().keySet()) {
        table.cells().put(column, "");
      }
    }
    out.collect(requireNonNull(table).toBytes());
  }

  private static Kernel lines(Format format, LookupTable tables) {
    UnaryOperator<byte[]> key = Entry.TABLE.open();
    Map<Long, List<Entry.Column>> columns = new HashMap<>();
    return (row, out) -> {
      List<Entry.Column> all =
          columns.computeIfAbsent(
              tables.first(key.apply(row)),
              table -> Entry.of(tables.row(table)).cells().keySet().stream().sorted().toList());
      out.collect(LineSink.encode(format.line(Entry.of(row), all)));
    };
  }

  /** One record, so that one task writes the whole file. */
  private static void metadata(Iterable<byte[]> tables, Output out) {
    Set<String> lines = new TreeSet<>();
    tables.forEach(table -> lines.add(GradoopFormat.metadata(Entry.of(table))));
    out.collect(LineSink.encode(new Format.Line("metadata.csv", "", String.join("", lines))));
  }
}
