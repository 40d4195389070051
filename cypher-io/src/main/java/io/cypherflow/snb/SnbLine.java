package io.cypherflow.snb;

import io.cypherflow.CypherException;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.input.FilesWithIds;
import io.cypherflow.input.LineCursor;
import io.cypherflow.input.Origin;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.scan.KeyedVertex;
import io.cypherflow.values.Errors;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One line of an SNB file. A vertex's id is its key and its kind; an edge's is its place in the
 * files. So two scans, and a task that is run again, agree.
 */
final class SnbLine extends LineCursor implements KeyedVertex {
  private static final Set<String> INTEGERS = Set.of("id", "length", "classYear", "workFrom");
  private static final Set<String> DATES =
      Set.of("creationDate", "deletionDate", "joinDate", "birthday");
  static final Set<String> LISTS = Set.of("email", "speaks");

  private static final DateTimeFormatter INSTANT =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .appendPattern("[XXX][XX]")
          .toFormatter(Locale.ROOT);

  private final SnbFile file;
  private final Origin origin;
  private final ListedProperties listed;
  private final int typeColumn;
  private final SnbFields fields;
  private final boolean merged;
  private String label;

  SnbLine(SnbFile file, ListedProperties listed) {
    super(file.input().path());
    this.file = file;
    this.origin = file.origin();
    this.listed = listed;
    typeColumn = file.labels().size() > 1 ? file.header().indexOf("type") : -1;
    label = file.labels().values().iterator().next();
    fields = new SnbFields(file.mayQuote(), this::notText);
    merged = file.isMerged();
  }

  @Override
  protected boolean parse() {
    int expected = file.header().size();
    int count = fields.split(bytes, start, end, expected);
    if (count != expected) {
      throw broken("it has " + count + " fields, and the header has " + expected);
    } else if (typeColumn >= 0) {
      String found = file.labels().get(fields.text(typeColumn).toLowerCase(Locale.ROOT));
      if (found == null) {
        throw broken("its type is none of " + file.labels().keySet());
      }
      label = found;
    }
    return !merged || (!fields.isEmpty(file.keyColumn()) && !fields.isEmpty(file.targetColumn()));
  }

  @Override
  public void writeId(Id id, byte[] row, int entry) {
    if (file.target() == null) {
      Embeddings.writeEntry(row, entry, number(file.keyColumn()), file.entity().code);
    } else if (id == Id.OWN) {
      Embeddings.writeEntry(row, entry, origin.id(offset).high(), origin.low());
    } else {
      Embeddings.writeEntry(
          row,
          entry,
          number(id == Id.SOURCE ? file.keyColumn() : file.targetColumn()),
          (id == Id.SOURCE ? file.entity() : file.target()).code);
    }
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public @Nullable Object property(String key) {
    Integer column = file.properties().get(key);
    if (column == null) {
      return listed.keys().contains(key) ? listed.get(key, fields.text(file.keyColumn())) : null;
    } else if (fields.isEmpty(column)) {
      return null;
    } else if (INTEGERS.contains(key)) {
      return number(column);
    } else if (DATES.contains(key)) {
      return date(column);
    } else if (key.equals("explicitlyDeleted")) {
      return Boolean.valueOf(fields.text(column));
    }
    return LISTS.contains(key) ? List.of(fields.text(column).split(";", -1)) : fields.text(column);
  }

  @Override
  public Map<String, Object> properties() {
    return propertiesAmong(
        Stream.concat(file.properties().keySet().stream(), listed.keys().stream()).toList());
  }

  /** Epoch milliseconds stay an integer. */
  private Object date(int column) {
    int dash = fields.start(column) + 4;
    if (dash >= fields.end(column) || bytes[dash] != '-') {
      return number(column);
    }
    String text = fields.text(column);
    try {
      return text.contains("T")
          ? OffsetDateTime.parse(text, INSTANT).toZonedDateTime()
          : LocalDate.parse(text);
    } catch (DateTimeException e) {
      throw notA("a date", column);
    }
  }

  private long number(int column) {
    try {
      return integer(fields.start(column), fields.end(column));
    } catch (NumberFormatException e) {
      throw notA("an integer", column);
    }
  }

  private CypherException notA(String wanted, int column) {
    return broken(
        "`"
            + Errors.shorten(fields.text(column), 40)
            + "` in column `"
            + file.header().get(column)
            + "` is not "
            + wanted);
  }

  @Override
  public String describeKey() {
    return "The id " + number(file.keyColumn());
  }

  @Override
  public String advice() {
    return FilesWithIds.ADVICE;
  }
}
