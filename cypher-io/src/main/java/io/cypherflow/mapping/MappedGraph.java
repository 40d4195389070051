package io.cypherflow.mapping;

import io.cypherflow.ElementId;
import io.cypherflow.csv.CsvOptions;
import io.cypherflow.files.Storage;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.FileSplits;
import io.cypherflow.input.KeyedFiles;
import io.cypherflow.input.Origin;
import io.cypherflow.loading.TableOpener;
import io.cypherflow.scan.RepeatedKeys;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.source.KeyedSource;
import io.cypherflow.source.Reading;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Users' tables as a graph. A scan reads them in place, and only those that it can use. */
public final class MappedGraph implements KeyedSource {

  private final List<String> notices = new ArrayList<>();
  private final List<MappedTable> tables;
  private final Set<Origin> checked = new HashSet<>();
  private final ElementId defaultGraph;
  private final boolean selfContained;

  private MappedGraph(
      MappingText text,
      Path folder,
      CsvOptions options,
      Map<String, SuppliedTable> supplied,
      Origin origin) {
    defaultGraph = origin.graph();
    selfContained = supplied.isEmpty();
    tables =
        new MappingBinder(text, folder, new TableOpener(options, notices), supplied, origin)
            .bind(MappingParser.parse(text));
    // The keys of the other tables are checked by each job that reads them.
    double budget = KeyedFiles.MAX_CHECKED_KEYS;
    for (MappedTable table :
        tables.stream()
            .filter(it -> it.rule().ends().isEmpty())
            .sorted(Comparator.comparingDouble(MappedTable::bytes))
            .toList()) {
      budget -= table.bytes();
      if (budget >= 0) {
        RepeatedKeys.refuse(reading(keysOf(table), 1).splits());
        checked.add(table.origin());
      }
    }
  }

  /** The graph of a {@code .sql} file, whose tables lie beside it. */
  public static MappedGraph open(Path path, CsvOptions options) {
    return new MappedGraph(
        new MappingText(Storage.text(path), Storage.name(path)),
        path.getParent(),
        options,
        Map.of(),
        Origin.of(path, ""));
  }

  /** The graph of a program's mapping. Its paths start at the working directory. */
  public static MappedGraph of(String mapping, Map<String, SuppliedTable> supplied) {
    return new MappedGraph(
        new MappingText(mapping, "The mapping"),
        Storage.path("."),
        CsvOptions.DETECT,
        supplied,
        Origin.of(UUID.randomUUID().toString()));
  }

  /** What is read of a table: its elements, or with an alias those. */
  private record Request(MappedTable table, @Nullable KeySpace alias, TableFile.Filter filter) {}

  private static Reading reading(Stream<Request> requests, int tasks) {
    List<DataFile> files = new ArrayList<>();
    List<Reading.Flow> flows = new ArrayList<>();
    requests.forEach(it -> it.table.read(it.alias, it.filter, files, flows));
    return new Reading(FileSplits.of(files, tasks), flows);
  }

  private Stream<MappedTable> select(Selection wanted) {
    return tables.stream()
        .filter(
            table -> {
              List<ElementRule.End> ends = table.rule().ends();
              return ends.isEmpty() == (wanted.kind() == Kind.VERTEX)
                  && wanted.accepts(table.rule().label())
                  && (ends.isEmpty()
                      || wanted.acceptsEnds(labelAt(ends.get(0)), labelAt(ends.get(1))));
            });
  }

  private String labelAt(ElementRule.End end) {
    return tables.get(end.table()).rule().label();
  }

  /** The aliases that these tables' edges use. */
  private Stream<Request> aliasesOf(Stream<MappedTable> edges) {
    return edges
        .flatMap(table -> table.rule().ends().stream())
        .filter(end -> end.aliased() != null)
        .map(end -> new Request(tables.get(end.table()), end.aliased(), TableFile.Filter.ALL))
        .distinct();
  }

  /** A vertex table's key and its aliases. */
  private Stream<Request> keysOf(MappedTable table) {
    return Stream.concat(
        Stream.ofNullable(table.rule().key())
            .filter(key -> !table.rule().distinct())
            .map(key -> new Request(table, null, TableFile.Filter.ALL)),
        aliasesOf(tables.stream()).filter(alias -> alias.table.origin().equals(table.origin())));
  }

  @Override
  public List<Split> splits(Selection wanted, int tasks) {
    return elements(wanted, tasks).splits();
  }

  @Override
  public Reading elements(Selection wanted, int tasks) {
    return reading(
        select(wanted).map(table -> new Request(table, null, table.filter(wanted))), tasks);
  }

  /** Whatever reads an edge reads its ends too, so the vertices' scans check all there is. */
  @Override
  public Reading unchecked(Selection wanted, int tasks) {
    return reading(
        select(wanted)
            .filter(table -> wanted.kind() == Kind.VERTEX && !checked.contains(table.origin()))
            .flatMap(this::keysOf),
        tasks);
  }

  @Override
  public Reading aliases(Selection wanted, int tasks) {
    return reading(aliasesOf(select(wanted)), tasks);
  }

  @Override
  public boolean repeats(Selection wanted) {
    return select(wanted).anyMatch(table -> table.rule().distinct());
  }

  @Override
  public boolean dropsUnmatched() {
    return true;
  }

  @Override
  public ElementId defaultGraph() {
    return defaultGraph;
  }

  @Override
  public @Nullable Schema schema() {
    Schema schema = new Schema(false);
    for (MappedTable table : tables) {
      if (table.rule().excepted() != null
          && !table.files().stream().allMatch(TableFile::knowsAllColumns)) {
        return null;
      }
      schema.add(
          table.rule().ends().isEmpty() ? Kind.VERTEX : Kind.EDGE,
          table.rule().label(),
          table.rule().keys(MappedTable.columnsOf(table.files(), table.supplied())));
    }
    return schema;
  }

  @Override
  public List<String> notices() {
    return notices;
  }

  /** A double stops at the largest long. */
  @Override
  public long bytes() {
    return (long) tables.stream().mapToDouble(MappedTable::bytes).sum();
  }

  /**
   * Whether a path is one of a mapping's tables, holds one, or would be a part of one. It opens
   * none of them.
   */
  public static boolean reads(Path mapping, Path other) {
    Mapping parsed =
        MappingParser.parse(new MappingText(Storage.text(mapping), Storage.name(mapping)));
    return Stream.concat(parsed.vertices().stream(), parsed.edges().stream())
        .anyMatch(
            table -> TableOpener.overlaps(mapping.getParent(), table.location().text(), other));
  }

  @Override
  public boolean isSelfContained() {
    return selfContained;
  }
}
