package io.cypherflow.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.csv.CsvOptions;
import io.cypherflow.csv.CsvTableFile;
import io.cypherflow.files.Storage;
import io.cypherflow.input.DataFile;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.KeyedFiles;
import io.cypherflow.input.Origin;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Selection;
import io.cypherflow.tables.JsonLinesFile;
import io.cypherflow.tables.JsonValues;
import io.cypherflow.tables.RowElement;
import io.cypherflow.tables.TableFile;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Points;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The one file, CSV or JSON Lines, in which Neo4j's APOC library exports both nodes and
 * relationships.
 */
public final class ApocExport extends KeyedFiles {
  private static final Pattern CSV_START =
      Pattern.compile("\"?_id(:id)?\"?[,;|\t]\"?_labels\\b.*_start.*_end.*_type.*");
  private static final Pattern JSON_LINE =
      Pattern.compile("(?s)\\s*\\{.*\"type\"\\s*:\\s*\"(node|relationship)\".*");

  private static final Pattern ONE_OBJECT =
      Pattern.compile("\\uFEFF?\\s*\\{\\s*\"(nodes|rels)\"\\s*:\\s*[\\[{]");

  /** A key may have a column for nodes and one for relationships, so the latter start with this. */
  private static final String OF_EDGES = "_type.";

  private final TableFile table;
  private final List<String> notices;

  private ApocExport(Path path, TableFile table, List<String> notices) {
    super(path);
    this.table = table;
    this.notices = notices;
    checkKeysIfSmall();
  }

  /** Null if the file is no such export. */
  public static @Nullable GraphSource open(Path path, CsvOptions options) {
    String first = Storage.firstLine(path);
    List<String> notices = new ArrayList<>();
    if (CSV_START.matcher(first).matches()) {
      return new ApocExport(
          path,
          CsvTableFile.open(path, InputFile.allAt(path), null, ApocExport::apart, options, notices)
              .get(0),
          notices);
    }
    if (ONE_OBJECT.matcher(new String(Storage.head(path, 100), UTF_8)).lookingAt()) {
      throw Errors.data(
          Storage.name(path)
              + " has all nodes and relationships in one JSON value, which tasks cannot share. Export it as JSON Lines, which is APOC's default, or convert it with: jq -c '.nodes[], .rels[]'");
    }
    return JSON_LINE.matcher(first).matches()
        ? new ApocExport(path, new JsonLinesFile(InputFile.at(path)), notices)
        : null;
  }

  private static List<String> apart(List<String> header) {
    List<String> names = new ArrayList<>();
    for (String field : header) {
      // With types, APOC calls a list's column by the type of its items, or by none.
      String name = field.replaceFirst(":(id|label|list|map|point|\\w+\\[])$", "");
      names.add(names.contains("_type") ? OF_EDGES + name : name);
    }
    return names;
  }

  @Override
  protected List<DataFile> files(Selection wanted) {
    Kind kind = wanted.kind();
    Origin origin = table.input().origin();
    boolean json = table instanceof JsonLinesFile;
    return List.of(
        RowElement.file(
            table,
            TableFile.Filter.ALL,
            () -> json ? new JsonLine(kind, origin) : new CsvLine(kind, origin)));
  }

  /** Parsing costs far more than handing rows over. */
  @Override
  public Set<?> parts(Kind kind, Predicate<String> wantedLabel) {
    return Set.of(kind);
  }

  @Override
  public List<String> notices() {
    return notices;
  }

  private static final class CsvLine extends NamedRow {
    private static final Set<String> MARKS = Set.of("_id", "_labels", "_start", "_end", "_type");

    CsvLine(Kind kind, Origin origin) {
      super(kind, origin);
    }

    @Override
    boolean holdsElement() {
      return (row.get("_type") == null) == (kind == Kind.VERTEX);
    }

    @Override
    public String key(Id id) {
      return asKey(row.get(id == Id.OWN ? "_id" : id == Id.SOURCE ? "_start" : "_end"), id);
    }

    @Override
    public String label() {
      return asLabel(row.get(kind == Kind.VERTEX ? "_labels" : "_type"));
    }

    /** A list is written as JSON. */
    @Override
    public @Nullable Object property(String key) {
      Object value =
          kind == Kind.EDGE ? row.get(OF_EDGES + key) : MARKS.contains(key) ? null : row.get(key);
      if (value instanceof String text && text.startsWith("{\"crs\":")) {
        return Points.parse(text);
      }
      return value instanceof String text
          ? Objects.requireNonNullElse(JsonValues.list(text), text)
          : value;
    }

    @Override
    Collection<String> keys() {
      return row.columns().stream()
          .filter(column -> column.startsWith(OF_EDGES) == (kind == Kind.EDGE))
          .map(column -> column.substring(kind == Kind.EDGE ? OF_EDGES.length() : 0))
          .toList();
    }
  }

  private static final class JsonLine extends NamedRow {
    private @Nullable Map<String, @Nullable Object> given;

    JsonLine(Kind kind, Origin origin) {
      super(kind, origin);
    }

    @Override
    boolean holdsElement() {
      Object type = row.get("type");
      if (!"node".equals(type) && !"relationship".equals(type)) {
        throw Errors.data("The `type` on " + place() + " is neither node nor relationship");
      }
      given = null;
      return "node".equals(type) == (kind == Kind.VERTEX);
    }

    @Override
    public String key(Id id) {
      return asKey(
          id == Id.OWN ? row.get("id") : object(id == Id.SOURCE ? "start" : "end").get("id"), id);
    }

    private Map<String, @Nullable Object> object(String field) {
      Object value = row.get(field);
      if (value != null && !(value instanceof Map)) {
        throw Errors.data("`" + field + "` on " + place() + " is no object");
      }
      return value == null ? Map.of() : Values.map(value);
    }

    private Map<String, @Nullable Object> given() {
      given = given != null ? given : object("properties");
      return given;
    }

    @Override
    public String label() {
      return asLabel(row.get(kind == Kind.VERTEX ? "labels" : "label"));
    }

    @Override
    public @Nullable Object property(String key) {
      Object value = given().get(key);
      if (value instanceof Map<?, ?> map && map.containsKey("crs")) {
        Map<String, @Nullable Object> point = new HashMap<>(Values.map(value));
        point.values().removeIf(Objects::isNull);
        return Points.of(point);
      }
      return value;
    }

    @Override
    Collection<String> keys() {
      return given().keySet();
    }
  }
}
