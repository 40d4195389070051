package io.cypherflow.csv;

import io.cypherflow.ElementId;
import io.cypherflow.files.Storage;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.EdgeOnlyGraph;
import io.cypherflow.input.FileSplits;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.KeyedFiles;
import io.cypherflow.input.SkippedFiles;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.scan.Schema;
import io.cypherflow.scan.Selection;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** A graph in CSV files, each of vertices or of edges as its header says. */
public final class CsvGraph extends KeyedFiles {
  /** For a folder that may hold ordinary tables. */
  public static final String MAP_ADVICE =
      "For tables with keys and foreign keys, `cypherflow map FOLDER` drafts a mapping.";

  private final List<CsvFile> files = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private final SkippedFiles unreadable = new SkippedFiles();
  private final HeaderSearch headers;
  private final Survey survey;

  private CsvGraph(Path path, CsvOptions options) {
    super(path);
    headers = new HeaderSearch(options);
    survey = new Survey(options, notices);
  }

  /**
   * The graph in a file, or in a folder's {@code .csv} and {@code .tsv} files. Null if there is
   * none.
   */
  public static @Nullable GraphSource open(Path path, CsvOptions options) {
    CsvGraph graph = new CsvGraph(path, options);
    graph.read(path);
    if (graph.files.isEmpty()) {
      return null;
    } else if (!graph.files(() -> Kind.VERTEX).isEmpty()) {
      return graph;
    } else if (graph.files.stream().anyMatch(file -> file.header().neo4j())) {
      throw Errors.data(
          Storage.name(path)
              + " has Neo4j's relationships, but no nodes. Name the folder that has both.");
    }
    return new EdgeOnlyGraph(graph, graph.files.stream().allMatch(CsvGraph::hasNumericEnds), 0);
  }

  private static boolean hasNumericEnds(CsvFile file) {
    return Stream.of(Header.Role.SOURCE, Header.Role.TARGET)
        .map(role -> file.types().get(file.header().indexOf(role)))
        .noneMatch(type -> type.equals(ColumnType.TEXT) || type.name().endsWith("string"));
  }

  private void read(Path path) {
    SkippedFiles skipped = new SkippedFiles();
    List<Table> tables = TableFinder.at(path, skipped);
    notices.addAll(
        skipped.notices(
            "a folder's tables are its .csv and .tsv files, and its folders with such a name or with `nodes` or `edges` in theirs"));
    boolean alone = !Storage.isFolder(path);
    List<Part> all =
        Conventions.apply(
            tables.stream().flatMap(table -> parts(table, alone).stream()).toList(), notices);
    // Files with another header or delimiter come from another export, whatever they are called.
    Map<List<?>, List<Part>> alike =
        all.stream()
            .collect(
                Collectors.groupingBy(
                    part -> List.of(part.table().path(), part.heading().delimiter(), part.header()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<DoubtfulEdges> doubts = new ArrayList<>();
    for (List<Part> parts : alike.values()) {
      List<CsvFile> studied = survey.study(parts);
      files.addAll(studied);
      Stream.ofNullable(DoubtfulEdges.of(parts.get(0), studied.get(0))).forEach(doubts::add);
    }
    notices.addAll(
        unreadable.notices("a table needs a header with `id`, or with `source` and `target`"));
    checkIds(doubts, all);
    notices.addAll(CrossCheck.of(files));
  }

  private List<Part> parts(Table table, boolean alone) {
    InputFile headerFile = table.headerFile();
    Heading shared = headerFile == null ? null : headers.in(headerFile.path(), table.expected());
    List<Part> parts = new ArrayList<>();
    List<InputFile> headless = new ArrayList<>();
    for (InputFile file : table.parts()) {
      Heading own = headers.in(file.path(), table.expected());
      if (own != null && (shared == null || own.header().neo4j())) {
        parts.add(new Part(table, file, own, true));
      } else if (shared != null) {
        parts.add(new Part(table, file, shared, false));
      } else {
        headless.add(file);
      }
    }
    Kind kind = table.expected();
    if (kind != null && !alone && !headless.isEmpty()) {
      InputFile file = headless.get(0);
      throw Errors.data(
          file.name()
              + (file.size() == 0 ? " is empty. It needs" : " lacks")
              + " a header with "
              + (kind == Kind.VERTEX ? "an `id` column" : "the columns `source` and `target`")
              + ". If its delimiter is none of , ; | and tab, name that with --delimiter.\n  "
              + Errors.shorten(Storage.firstLine(file.path()), 300));
    }
    headless.forEach(file -> unreadable.add(file.path()));
    return parts;
  }

  @Override
  protected List<DataFile> keyedFiles() {
    return files.stream()
        .filter(
            file ->
                file.header().kind() == Kind.VERTEX && file.header().indexOf(Header.Role.ID) >= 0)
        .map(DataFile.class::cast)
        .toList();
  }

  private void checkIds(List<DoubtfulEdges> doubts, List<Part> all) {
    checkKeysIfSmall();
    List<DataFile> keyed = keyedFiles();
    Set<ElementId> sought =
        doubts.stream().flatMap(DoubtfulEdges::ends).collect(Collectors.toSet());
    Set<ElementId> found = ConcurrentHashMap.newKeySet();
    if (!sought.isEmpty()) {
      FileSplits.of(keyed, 1).parallelStream()
          .forEach(
              split ->
                  split.read(
                      vertex -> {
                        if (sought.contains(vertex.id(ElementCursor.Id.OWN))) {
                          found.add(vertex.id(ElementCursor.Id.OWN));
                        }
                      }));
    }
    doubts.forEach(doubt -> doubt.settle(keyed.isEmpty() ? null : found, all, notices));
  }

  @Override
  protected List<DataFile> files(Selection wanted) {
    return files.stream()
        .filter(file -> file.header().kind() == wanted.kind())
        .filter(file -> file.header().label() == null || wanted.accepts(file.header().label()))
        .map(DataFile.class::cast)
        .toList();
  }

  /** Parsing CSV costs far more than handing rows over. */
  @Override
  public Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    return Set.of(kind);
  }

  @Override
  public @Nullable Schema schema() {
    return survey.schema();
  }

  @Override
  public List<String> notices() {
    return notices;
  }

  @Override
  public KeySpelling keySpelling() {
    return files.stream().noneMatch(file -> file.header().recased())
        ? KeySpelling.EXACT
        : KeySpelling.ignoringCase(
            files.stream()
                .flatMap(file -> file.header().columns().stream())
                .flatMap(column -> Stream.ofNullable(column.key()))
                .toList());
  }
}
