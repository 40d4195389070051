package io.cypherflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.epgm.Section;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.eval.Cell;
import io.cypherflow.gradoop.CsvText;
import io.cypherflow.gradoop.GradoopSpelling;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementCursor.Id;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.jspecify.annotations.Nullable;

/**
 * Gradoop's CSV, with all labels in one file or with a folder for each.
 *
 * @param graph what an element is in if it names no graphs
 */
record GradoopFormat(boolean indexed, ElementId graph) implements Format {
  private static final int MAX_FOLDER_NAME = 200;

  @Override
  public String name() {
    return "Gradoop's CSV";
  }

  @Override
  public boolean isGradoops() {
    return true;
  }

  @Override
  public String start(Section section, ElementCursor element) {
    String folder = indexed ? CsvText.folder(element.label()) : "";
    // A label is data, so it must not lead out of the output.
    if (folder.getBytes(UTF_8).length > MAX_FOLDER_NAME
        || (!CsvText.isPlain(folder)
            && (folder.matches("\\.+") || folder.chars().anyMatch(Character::isISOControl)))) {
      throw Errors.data(
          "The label "
              + Literals.of(Errors.shorten(element.label(), 60))
              + " cannot name a folder. Use --to gradoop, which needs none.");
    }
    List<ElementId> graphs =
        new ArrayList<>(element instanceof StoredCursor ? List.of() : List.of(graph));
    if (element instanceof StoredCursor stored) {
      for (ByteSource ids = new ByteSource(stored.graphs(), 0); ids.hasMore(); ) {
        graphs.add(ids.readId());
      }
    }
    return GradoopSpelling.start(
        element.id(Id.OWN),
        section == Section.HEADS ? null : graphs,
        section == Section.EDGES
            ? List.of(element.id(Id.SOURCE), element.id(Id.TARGET))
            : List.of(),
        element.label());
  }

  @Override
  public @Nullable Cell cell(Object value, @Nullable PropertyValue stored) {
    if (stored != null) {
      return cell(stored);
    } else if (value instanceof Long) {
      return new Cell("long", value.toString());
    } else if (value instanceof String text) {
      return text.isEmpty() ? null : new Cell("string", CsvText.escape(text));
    }
    PropertyValue converted = GradoopValues.toGradoop(value);
    return converted != null && value.equals(GradoopValues.toCypher(converted))
        ? cell(converted)
        : null;
  }

  private static @Nullable Cell cell(PropertyValue value) {
    if (value.isMap()) {
      String keys = sharedType(value.getMap().keySet());
      String values = sharedType(value.getMap().values());
      StringJoiner text = new StringJoiner(",", "{", "}");
      value.getMap().forEach((key, item) -> text.add(text(key) + "=" + text(item)));
      return keys == null || values == null
          ? null
          : new Cell("map:" + keys + ":" + values, text.toString());
    } else if (value.isList() || value.isSet()) {
      Collection<PropertyValue> items = value.isList() ? value.getList() : value.getSet();
      String type = sharedType(items);
      String text = GradoopSpelling.list(items.stream().map(GradoopFormat::text));
      return type == null ? null : new Cell((value.isList() ? "list:" : "set:") + type, text);
    }
    String type = sharedType(List.of(value));
    return type == null ? null : new Cell(type, text(value));
  }

  /** Null unless there are values, all of one plain type, and none is the empty string. */
  private static @Nullable String sharedType(Collection<PropertyValue> values) {
    Set<String> types = new HashSet<>();
    for (PropertyValue value : values) {
      if (value.isNull()
          || value.isList()
          || value.isSet()
          || value.isMap()
          || (value.isString() && value.getString().isEmpty())) {
        return null;
      }
      types.add(value.isInt() ? "int" : value.getType().getSimpleName().toLowerCase(Locale.ROOT));
    }
    return types.size() == 1 ? types.iterator().next() : null;
  }

  private static String text(PropertyValue value) {
    return value.isString() ? CsvText.escape(value.getString()) : String.valueOf(value.getObject());
  }

  @Override
  public Line line(Entry entry, List<Entry.Column> columns) {
    String file =
        indexed
            ? GradoopSpelling.indexedFile(entry.section(), entry.label())
            : entry.section().file + ".csv";
    return new Line(
        file + "/" + PART,
        "",
        GradoopSpelling.line(
            entry.start(), columns.stream().map(it -> entry.cells().getOrDefault(it, ""))));
  }

  /** Takes an entry with all the columns of its label. */
  static String metadata(Entry table) {
    return GradoopSpelling.metadata(
        table.section(),
        table.label(),
        table.cells().keySet().stream()
            .sorted()
            .map(column -> CsvText.escape(column.key()) + ":" + column.type())
            .collect(Collectors.joining(",")));
  }
}
