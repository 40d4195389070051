package io.cypherflow.gradoop;

import static java.util.Objects.requireNonNull;

import io.cypherflow.CypherException;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.EpgmProperties;
import io.cypherflow.epgm.ExactValues;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.epgm.Section;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.gradoop.Metadata.PropertyColumn;
import io.cypherflow.input.FilesWithIds;
import io.cypherflow.input.LineCursor;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.scan.KeyedVertex;
import io.cypherflow.values.Errors;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.flink.core.fs.Path;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/**
 * One line of Gradoop's CSV.
 *
 * <pre>
 * graph head  id;label;value|value
 * vertex      id;[graph ids];label;value|value
 * edge        id;[graph ids];source;target;label;value|value
 * </pre>
 *
 * A {@link TimeColumn} may follow.
 */
final class GradoopLine extends LineCursor implements StoredCursor, KeyedVertex {
  private static final int ID_DIGITS = 24;

  private final Section section;

  private final Metadata metadata;

  private int graphsStart;
  private int graphsEnd;

  /** The last label as it was written, with the separator after it. */
  private byte[] labelField = {};

  private String label = "";
  private List<PropertyColumn> columns = List.of();
  private int propertiesStart;

  /** Where each property's field ends. Found on first use. */
  private int[] fieldEnds = {};

  private int fieldCount;

  /** What the line's temporal field holds. Found with the fields. */
  private Map<String, Object> times = Map.of();

  /** Whether the label has columns for values that Gradoop has no type for. */
  private boolean hasCompanions;

  /** Whether it has several columns for one key. */
  private boolean hasRepeatedKeys;

  /** The same for the labels met so far: in a file of all labels, each line may change it. */
  private final Map<String, Boolean> repeatsByLabel = new HashMap<>();

  /** The last list of graphs that was read, as it was written and as ids. */
  private byte[] graphsField = {};

  private byte[] graphs = {};

  GradoopLine(Path file, Section section, Metadata metadata) {
    super(file);
    this.section = section;
    this.metadata = metadata;
  }

  @Override
  protected boolean parse() {
    int at = skipId(start);
    if (section != Section.HEADS) {
      graphsStart = at;
      // Most elements are in one graph, whose id need not be searched for a separator.
      boolean single =
          at + ID_DIGITS + 2 < end && bytes[at + 1] != ']' && bytes[at + ID_DIGITS + 1] == ']';
      graphsEnd = fieldEnd(single ? at + ID_DIGITS + 1 : at);
      if (graphsEnd - at < 2 || bytes[at] != '[' || bytes[graphsEnd - 1] != ']') {
        throw broken("the second field is not a list of graph ids");
      }
      at = graphsEnd + 1;
    }
    if (section == Section.EDGES) {
      at = skipId(skipId(at));
    }
    if (!startsWithLastLabel(at)) {
      readLabel(at);
    }
    propertiesStart = at + labelField.length;
    fieldCount = -1;
    return true;
  }

  @Override
  protected void checkWhole() {
    if (Math.max(1, fields()) < columns.size()) {
      throw broken(
          "the file ends after "
              + fields()
              + " of its "
              + columns.size()
              + " properties, so it seems cut short");
    }
  }

  private boolean startsWithLastLabel(int at) {
    int to = at + labelField.length;
    return at < to && to <= end && Arrays.equals(labelField, 0, labelField.length, bytes, at, to);
  }

  private void readLabel(int at) {
    int labelEnd = fieldEnd(at);
    labelField = Arrays.copyOfRange(bytes, at, labelEnd + 1);
    label = CsvText.unescape(text(at, labelEnd));
    columns = metadata.byLabel().getOrDefault(label, List.of());
    hasCompanions = false;
    for (PropertyColumn column : columns) {
      hasCompanions |= EpgmProperties.isCompanion(column.key());
    }
    hasRepeatedKeys = repeatsByLabel.computeIfAbsent(label, unused -> repeatsKey(columns));
  }

  private static boolean repeatsKey(List<PropertyColumn> columns) {
    return columns.stream().map(PropertyColumn::key).distinct().count() < columns.size();
  }

  private int fieldEnd(int from) {
    for (int at = from; at < end; at += bytes[at] == '\\' ? 2 : 1) {
      if (bytes[at] == ';') {
        return at;
      }
    }
    throw broken("it has too few fields");
  }

  /** Gives the start of the next field. */
  private int skipId(int from) {
    if (from + ID_DIGITS >= end || bytes[from + ID_DIGITS] != ';') {
      throw noId(from);
    }
    return from + ID_DIGITS + 1;
  }

  private CypherException noId(int from) {
    String field = Errors.shorten(text(from, fieldEnd(from)), 40);
    return broken("`" + field + "` is not an id of 24 hexadecimal digits");
  }

  @Override
  public void writeId(Id id, byte[] row, int entry) {
    int from = id == Id.OWN ? start : id == Id.SOURCE ? graphsEnd + 1 : graphsEnd + ID_DIGITS + 2;
    long first = HexDigits.decode(bytes, from);
    long second = HexDigits.decode(bytes, from + 8);
    long third = HexDigits.decode(bytes, from + 16);
    if ((first | second | third) < 0) {
      throw noId(from);
    }
    Embeddings.writeEntry(row, entry, first << 32 | second, (int) third);
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public @Nullable Object property(String key) {
    if (hasCompanions) {
      return EpgmProperties.get(storedProperties(), key);
    }
    for (int i = 0; i < fields(); i++) {
      if (columns.get(i).key().equals(key) && fieldStart(i) < fieldEnds[i]) {
        return value(i);
      }
    }
    return times.get(key);
  }

  @Override
  public Map<String, Object> properties() {
    if (hasCompanions) {
      return EpgmProperties.all(storedProperties());
    }
    Map<String, Object> properties = new TreeMap<>();
    for (int i = 0; i < fields(); i++) {
      Object value = fieldStart(i) < fieldEnds[i] ? value(i) : null;
      if (value != null) {
        properties.put(columns.get(i).key(), value);
      }
    }
    properties.putAll(times);
    return properties;
  }

  private Properties storedProperties() {
    Properties properties = Properties.create();
    for (int i = 0; i < fields(); i++) {
      if (fieldStart(i) < fieldEnds[i]) {
        properties.set(columns.get(i).key(), gradoopValue(i));
      }
    }
    times.forEach((key, time) -> EpgmProperties.set(properties, key, time));
    return properties;
  }

  @Override
  public EPGMElement stored() {
    return EpgmElements.of(
        this, section == Section.HEADS ? null : section.kind(), storedProperties());
  }

  @Override
  public void forEachExact(BiConsumer<String, Object> visitor) {
    if (hasCompanions || hasRepeatedKeys) {
      ExactValues.forEach(storedProperties(), visitor);
      return;
    }
    for (int i = 0; i < fields(); i++) {
      if (fieldStart(i) < fieldEnds[i]) {
        String type = columns.get(i).type().get(0);
        boolean plain = type.equals("string") || type.equals("long");
        visitor.accept(
            columns.get(i).key(),
            plain ? requireNonNull(value(i)) : ExactValues.of(gradoopValue(i)));
      }
    }
    times.forEach(visitor);
  }

  @Override
  public byte[] graphs() {
    if (section != Section.HEADS
        && !Arrays.equals(graphsField, 0, graphsField.length, bytes, graphsStart, graphsEnd)) {
      GradoopIdSet ids = new GradoopIdSet();
      for (String graph : CsvText.between('[', text(graphsStart, graphsEnd), ']')) {
        if (!GradoopId.isValid(graph.strip())) {
          throw broken("`" + Errors.shorten(graph, 40) + "` is not a graph id");
        }
        ids.add(GradoopId.fromString(graph.strip()));
      }
      graphs = ids.toByteArray();
      graphsField = Arrays.copyOfRange(bytes, graphsStart, graphsEnd);
    }
    return graphs;
  }

  private int fields() {
    if (fieldCount < 0) {
      fieldEnds = fieldEnds.length < columns.size() ? new int[columns.size()] : fieldEnds;
      fieldCount = 0;
      times = Map.of();
      int last = end;
      for (int at = propertiesStart; at < last; at += bytes[at] == '\\' ? 2 : 1) {
        if (bytes[at] == '|') {
          endField(at);
        } else if (bytes[at] == ';') {
          readTimes(at + 1);
          last = at;
        }
      }
      if (propertiesStart < last) {
        endField(last);
      }
    }
    return fieldCount;
  }

  private void readTimes(int from) {
    Map<String, Object> parsed = TimeColumn.parse(text(from, end));
    if (parsed == null) {
      throw broken("it has too many fields");
    }
    for (PropertyColumn column : columns) {
      if (TimeColumn.KEYS.contains(column.key())) {
        throw broken(
            "its property `"
                + column.key()
                + "` has the name of one of its four times. Rename it in metadata.csv.");
      }
    }
    times = parsed;
  }

  private void endField(int at) {
    if (fieldCount == columns.size()) {
      throw broken(
          "it has more than the "
              + columns.size()
              + " properties that metadata.csv lists for `"
              + label
              + "`");
    }
    fieldEnds[fieldCount++] = at;
  }

  private int fieldStart(int field) {
    return field == 0 ? propertiesStart : fieldEnds[field - 1] + 1;
  }

  /** The commonest types skip Gradoop's wrapper. */
  private @Nullable Object value(int field) {
    String type = columns.get(field).type().get(0);
    if (type.equals("string")) {
      return CsvText.unescape(text(fieldStart(field), fieldEnds[field]));
    }
    try {
      return type.equals("long")
          ? (Object) integer(fieldStart(field), fieldEnds[field])
          : GradoopValues.toCypher(gradoopValue(field));
    } catch (NumberFormatException e) {
      throw wrongType(field);
    }
  }

  private PropertyValue gradoopValue(int field) {
    try {
      return CsvText.parse(text(fieldStart(field), fieldEnds[field]), columns.get(field).type());
    } catch (IllegalArgumentException | DateTimeException e) {
      throw wrongType(field);
    }
  }

  private CypherException wrongType(int field) {
    PropertyColumn column = columns.get(field);
    String value = Errors.shorten(text(fieldStart(field), fieldEnds[field]), 40);
    return broken(
        "`"
            + value
            + "` in property `"
            + column.key()
            + "` is not of type "
            + String.join(":", column.type()));
  }

  @Override
  public String describeKey() {
    return "The " + section.noun + " id " + id(Id.OWN);
  }

  @Override
  public String advice() {
    return FilesWithIds.ADVICE;
  }
}
