package io.cypherflow.snb;

import io.cypherflow.embedding.Embeddings;
import io.cypherflow.files.LineCursor;
import io.cypherflow.scan.EpgmElements;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.jspecify.annotations.Nullable;

/**
 * One line of an SNB file. A vertex's id is its key and its kind; an edge's is its place in the
 * files. So two scans, and a task that is run again, agree.
 */
final class SnbLine extends LineCursor {
  private static final Set<String> INTEGERS = Set.of("id", "length", "classYear", "workFrom");
  private static final Set<String> DATES =
      Set.of("creationDate", "deletionDate", "joinDate", "birthday");
  private static final Set<String> LISTS = Set.of("email", "speaks");
  private static final int FIRST_EDGE_CODE = 0x100;

  private final SnbFile file;
  private final Map<String, Integer> columns = new TreeMap<>();
  private final int idColumn;
  private final int typeColumn;
  private final int[] fieldEnds;
  private String label;
  private long offset;

  SnbLine(SnbFile file) {
    super(file.path());
    this.file = file;
    List<String> header = file.header();
    idColumn = header.indexOf("id");
    typeColumn = file.labels().size() > 1 ? header.indexOf("type") : -1;
    label = file.labels().values().iterator().next();
    fieldEnds = new int[header.size()];
    for (int i = file.kind() == Kind.EDGE ? 2 : 0; i < header.size(); i++) {
      if (i != typeColumn) {
        columns.put(
            file.entity() == Entity.PERSON && header.get(i).equals("language")
                ? "speaks"
                : header.get(i),
            i);
      }
    }
  }

  @Override
  protected void parse(long lineOffset) {
    offset = lineOffset;
    int count = 0;
    for (int at = start; at <= end; at++) {
      if ((at == end || bytes[at] == '|') && count++ < fieldEnds.length) {
        fieldEnds[count - 1] = at;
      }
    }
    if (count != fieldEnds.length) {
      throw broken("it has " + count + " fields, and the header has " + fieldEnds.length);
    } else if (typeColumn >= 0) {
      String found = file.labels().get(field(typeColumn).toLowerCase(Locale.ROOT));
      if (found == null) {
        throw broken("its type is none of " + file.labels().keySet());
      }
      label = found;
    }
  }

  @Override
  public void writeId(Id id, byte[] row, int entry) {
    if (file.target() == null) {
      Embeddings.writeEntry(row, entry, number(idColumn), file.entity().code);
    } else if (id == Id.OWN) {
      Embeddings.writeEntry(row, entry, offset, FIRST_EDGE_CODE + file.number());
    } else {
      Embeddings.writeEntry(
          row,
          entry,
          number(id == Id.SOURCE ? 0 : 1),
          (id == Id.SOURCE ? file.entity() : file.target()).code);
    }
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public @Nullable Object property(String key) {
    Integer column = columns.get(key);
    if (column == null || fieldStart(column) == fieldEnds[column]) {
      return null;
    } else if (INTEGERS.contains(key) || DATES.contains(key)) {
      return number(column);
    }
    return LISTS.contains(key) ? List.of(field(column).split(";", -1)) : field(column);
  }

  @Override
  public Map<String, Object> properties() {
    Map<String, Object> properties = new TreeMap<>();
    columns.keySet().forEach(key -> properties.computeIfAbsent(key, this::property));
    return properties;
  }

  @Override
  public EPGMElement toEpgm() {
    return EpgmElements.of(this, file.kind());
  }

  private int fieldStart(int column) {
    return column == 0 ? start : fieldEnds[column - 1] + 1;
  }

  private String field(int column) {
    return text(fieldStart(column), fieldEnds[column]);
  }

  private long number(int column) {
    try {
      return integer(fieldStart(column), fieldEnds[column]);
    } catch (NumberFormatException e) {
      throw broken(
          "`"
              + Errors.shorten(field(column), 40)
              + "` in column `"
              + file.header().get(column)
              + "` is not an integer");
    }
  }
}
