package io.cypherflow.snb;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.input.FilesWithIds;
import io.cypherflow.input.Origin;
import io.cypherflow.input.VertexKeys;
import io.cypherflow.scan.KeyedVertex;
import io.cypherflow.tables.RowElement;
import io.cypherflow.tables.TableRow;
import io.cypherflow.values.Errors;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One row of an SNB file in Parquet. Its ids are those of an {@link SnbLine}. */
final class SnbRow implements RowElement, KeyedVertex {
  private final SnbFile file;
  private final Origin origin;
  private final ListedProperties listed;
  private String label;

  @SuppressWarnings("NullAway.Init") // Set before anything reads it.
  private TableRow row;

  SnbRow(SnbFile file, ListedProperties listed) {
    this.file = file;
    this.origin = file.origin();
    this.listed = listed;
    label = file.labels().values().iterator().next();
  }

  @Override
  public boolean moveTo(TableRow next) {
    row = next;
    if (file.labels().size() > 1) {
      String found = file.labels().get(String.valueOf(row.get("type")).toLowerCase(Locale.ROOT));
      if (found == null) {
        throw Errors.data("The type on " + row.place() + " is none of " + file.labels().keySet());
      }
      label = found;
    }
    return !file.isMerged()
        || (value(file.keyColumn()) != null && value(file.targetColumn()) != null);
  }

  private @Nullable Object value(int column) {
    return row.get(file.header().get(column));
  }

  private long number(int column) {
    if (VertexKeys.normal(value(column)) instanceof Long number) {
      return number;
    }
    throw Errors.data(
        "Column `" + file.header().get(column) + "` on " + row.place() + " is not an integer");
  }

  @Override
  public void writeId(Id id, byte[] bytes, int entry) {
    if (file.target() != null && id == Id.OWN) {
      Embeddings.writeEntry(bytes, entry, origin.id(row.number()).high(), origin.low());
    } else if (file.target() != null && id == Id.TARGET) {
      Embeddings.writeEntry(bytes, entry, number(file.targetColumn()), file.target().code);
    } else {
      Embeddings.writeEntry(bytes, entry, number(file.keyColumn()), file.entity().code);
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
      return listed.keys().contains(key)
          ? listed.get(key, String.valueOf(number(file.keyColumn())))
          : null;
    }
    Object value = value(column);
    return "".equals(value)
        ? null
        : value instanceof String text && SnbLine.LISTS.contains(key)
            ? List.of(text.split(";", -1))
            : value;
  }

  @Override
  public Map<String, Object> properties() {
    return propertiesAmong(
        Stream.concat(file.properties().keySet().stream(), listed.keys().stream()).toList());
  }

  @Override
  public String place() {
    return row.place();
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
