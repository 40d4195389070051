package io.cypherflow.export;

import io.cypherflow.CypherPoint;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.epgm.Section;
import io.cypherflow.eval.Cell;
import io.cypherflow.input.VertexKeys;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/** The CSV of Neo4j's import tool. Every file has its own header. */
record Neo4jFormat() implements Format {
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\w:\\[\\]]+");
  private static final Pattern NO_WORD = Pattern.compile("\\W+");

  @Override
  public String name() {
    return "Neo4j's CSV";
  }

  @Override
  public boolean isGradoops() {
    return false;
  }

  @Override
  public String start(Section section, ElementCursor element) {
    if (section == Section.HEADS) {
      return "";
    } else if (section == Section.EDGES) {
      return element.id(Id.SOURCE) + "," + element.id(Id.TARGET) + "," + quote(element.label());
    }
    List<String> labels = Values.labels(element.label());
    if (labels.stream().anyMatch(label -> label.contains(";") || !label.equals(label.strip()))) {
      throw Errors.data(
          "Neo4j's CSV cannot hold the label "
              + Literals.of(element.label())
              + ", for its semicolon or outer blank");
    }
    return element.id(Id.OWN) + "," + quote(String.join(";", labels));
  }

  @Override
  public @Nullable Cell cell(Object value, @Nullable PropertyValue stored) {
    if (stored != null && losesDigits(stored)) {
      return null;
    }
    List<?> items = value instanceof List<?> list ? list : List.of(value);
    List<String> types = items.stream().map(Neo4jFormat::type).distinct().toList();
    if (types.size() != 1 || types.get(0).isEmpty()) {
      return null;
    }
    List<String> texts =
        items.stream()
            .map(
                item ->
                    item instanceof CypherPoint
                        ? item.toString().replaceAll("^point\\(|\\)$", "")
                        : Literals.text(item))
            .toList();
    if (value instanceof List
        && texts.stream().anyMatch(text -> text.isEmpty() || text.contains(";"))) {
      return null;
    }
    String text = String.join(";", texts);
    return new Cell(
        types.get(0) + (value instanceof List ? "[]" : ""),
        types.get(0).matches("string|point") ? quote(text) : text);
  }

  private static boolean losesDigits(PropertyValue value) {
    return Decimals.areIn(GradoopValues.toCypher(value));
  }

  private static String type(@Nullable Object value) {
    return switch (Kind.of(value)) {
      case INTEGER -> "long";
      case FLOAT -> "double";
      case STRING, BOOLEAN, DATE, TIME, LOCAL_TIME, DATE_TIME, LOCAL_DATE_TIME, DURATION, POINT ->
          Kind.of(value).title().toLowerCase(Locale.ROOT);
      default -> "";
    };
  }

  private static String quote(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  /** A header can name a key only once, so a key with two types makes two sets of files. */
  @Override
  public Line line(Entry entry, List<Entry.Column> columns) {
    Map<String, Entry.Column> chosen = new TreeMap<>();
    columns.forEach(column -> chosen.putIfAbsent(column.key(), column));
    entry.cells().keySet().forEach(column -> chosen.put(column.key(), column));
    boolean vertex = entry.section() == Section.VERTICES;
    StringJoiner header =
        new StringJoiner(",", "", "\n").add(vertex ? ":ID,:LABEL" : ":START_ID,:END_ID,:TYPE");
    StringJoiner text = new StringJoiner(",", "", "\n").add(entry.start());
    for (Entry.Column column : chosen.values()) {
      String name = column.key() + ":" + column.type();
      header.add(PLAIN_NAME.matcher(name).matches() ? name : quote(name));
      text.add(entry.cells().getOrDefault(column, ""));
    }
    String label = NO_WORD.matcher(entry.label()).replaceAll("_");
    String table =
        label.substring(0, Math.min(40, label.length()))
            + "-"
            + VertexKeys.id(entry.label(), header.toString()).toString().substring(0, 12);
    return new Line(
        (vertex ? "nodes-" : "relationships-") + table + "-" + PART + ".csv",
        header.toString(),
        text.toString());
  }
}
