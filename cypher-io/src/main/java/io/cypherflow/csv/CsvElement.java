package io.cypherflow.csv;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.CypherException;
import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.input.VertexKeys;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.scan.KeyedVertex;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The vertex or edge in one record. An id comes from a vertex's key, or else from the line. */
final class CsvElement implements VertexKeys.KeyedEdge, KeyedVertex {

  private final CsvFile file;
  private final Header header;
  private final Map<String, Integer> keys;
  private final int[] labelColumns;
  private final Map<Id, Integer> idColumns = new EnumMap<>(Id.class);
  private CsvRow row = new CsvRow(0, List.of(), new BitSet());
  private final Pattern betweenLabels;
  private final boolean keyed;
  private String labelFields = "";
  private String label;

  CsvElement(CsvFile file) {
    this.file = file;
    this.header = file.header();
    this.keys = header.recased() ? new TreeMap<>(String.CASE_INSENSITIVE_ORDER) : new HashMap<>();
    List<Header.Column> columns = header.columns();
    for (int i = 0; i < columns.size(); i++) {
      String key = columns.get(i).key();
      if (key != null && keys.put(key, i) != null) {
        throw Errors.data(
            "The header of " + file.input().name() + " has two columns called `" + key + "`");
      }
    }
    labelColumns =
        IntStream.range(0, columns.size())
            .filter(i -> columns.get(i).role() == Header.Role.LABEL)
            .toArray();
    idColumns.put(Id.OWN, header.indexOf(Header.Role.ID));
    idColumns.put(Id.SOURCE, header.indexOf(Header.Role.SOURCE));
    idColumns.put(Id.TARGET, header.indexOf(Header.Role.TARGET));
    label =
        requireNonNullElse(
            header.label(),
            header.kind() == Kind.EDGE && !(header.neo4j() && labelColumns.length > 0)
                ? VertexKeys.DEFAULT_TYPE
                : "");
    keyed = header.kind() == Kind.VERTEX && header.indexOf(Header.Role.ID) >= 0;
    betweenLabels =
        Pattern.compile(
            Pattern.quote(String.valueOf(file.spelling().itemSeparator()))
                + (header.neo4j() ? "|:" : "|[;:|]"));
  }

  CsvElement moveTo(CsvRow next) {
    row = next;
    for (Id id :
        header.kind() == Kind.EDGE
            ? List.of(Id.SOURCE, Id.TARGET)
            : keyed ? List.of(Id.OWN) : List.<Id>of()) {
      if (row.fields().get(requireNonNull(idColumns.get(id))).isEmpty()) {
        throw file.broken(
            row,
            "its " + (id == Id.OWN ? "id" : id.name().toLowerCase(Locale.ROOT)) + " is empty.");
      }
    }
    return this;
  }

  @Override
  public String place() {
    return "line " + row.line() + " of " + file.input().name();
  }

  @Override
  public String describeKey() {
    return "The id `" + Errors.shorten(key(Id.OWN), 40) + "`";
  }

  @Override
  public String advice() {
    return "Make the ids differ. Where each table counts on its own, say so in the headers, as in `id:ID(Account)`, `:START_ID(Account)` and `:END_ID(Account)`. "
        + CsvGraph.MAP_ADVICE;
  }

  CsvRow row() {
    return row;
  }

  @Override
  public boolean ignoresKeyCase() {
    return header.recased();
  }

  Set<String> keys() {
    return keys.keySet();
  }

  @Override
  public String key(Id id) {
    int column = requireNonNull(idColumns.get(id));
    String text = row.fields().get(column);
    // One tool writes 1.0 or 1,234 where another has 1 and 1234.
    Long whole =
        !header.neo4j() && value(column) instanceof Number number ? Numbers.whole(number) : null;
    return whole == null ? text : whole.toString();
  }

  @Override
  public void writeId(Id which, byte[] bytes, int entry) {
    ElementId id =
        which == Id.OWN && !keyed
            ? file.input().origin().id(row.line())
            : VertexKeys.id(
                header.columns().get(requireNonNull(idColumns.get(which))).space(), key(which));
    Embeddings.writeEntry(bytes, entry, id.high(), id.low());
  }

  @Override
  public String label() {
    String fields = "";
    for (int column : labelColumns) {
      fields =
          fields.isEmpty()
              ? row.fields().get(column)
              : fields + file.spelling().itemSeparator() + row.fields().get(column);
    }
    if (!fields.equals(labelFields)) {
      labelFields = fields;
      // An accent that is a character of its own looks the same, and no query would match it.
      fields = Normalizer.normalize(fields, Normalizer.Form.NFC);
      label =
          header.kind() == Kind.EDGE
              ? (fields.isEmpty() && !header.neo4j() ? VertexKeys.DEFAULT_TYPE : fields)
              : Arrays.stream(betweenLabels.split(fields, -1))
                  .map(String::strip)
                  .filter(it -> !it.isEmpty())
                  .collect(Collectors.joining(":"));
    }
    return label;
  }

  @Override
  public @Nullable Object property(String key) {
    Integer column = keys.get(key);
    return column == null ? null : value(column);
  }

  @Override
  public Map<String, Object> properties() {
    return propertiesAmong(keys.keySet());
  }

  private @Nullable Object value(int column) {
    String text = row.fields().get(column);
    ColumnType type = file.types().get(column);
    if (text.isEmpty() || (header.dialect() == Header.Dialect.TABLE && text.equals("\\N"))) {
      boolean isString = header.columns().get(column).type().matches("|string");
      return header.neo4j() && row.quoted().get(column) && !file.spelling().quotesAll() && isString
          ? ""
          : null;
    }
    try {
      return type.conversion().apply(text);
    } catch (IllegalArgumentException
        | DateTimeException
        | ArithmeticException
        | CypherException e) {
      String name =
          requireNonNullElse(header.columns().get(column).key(), "number " + (column + 1));
      throw file.broken(
          row,
          "`"
              + Errors.shorten(text, 40)
              + "` in column `"
              + name
              + "` is not "
              + type.name()
              + "."
              + type.advice());
    }
  }
}
