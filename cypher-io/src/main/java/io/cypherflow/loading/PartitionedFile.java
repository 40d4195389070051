package io.cypherflow.loading;

import io.cypherflow.files.Storage;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.VertexKeys;
import io.cypherflow.scan.ValueRange;
import io.cypherflow.tables.TableFile;
import io.cypherflow.tables.TableRow;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** A file below folders that are named {@code key=value}, which give its rows those columns. */
record PartitionedFile(TableFile file, Map<String, @Nullable Object> values) implements TableFile {
  private static final Pattern FOLDER = Pattern.compile("([^=]+)=(.*)");
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";

  /** Some writers call a null so, which only among integers or dates cannot be a text. */
  private static final String NULL_OR_TEXT = "NULL";

  /** A key has integers or dates if all its folders do. Only the folders below the root count. */
  static List<TableFile> of(List<TableFile> files, Path root) {
    List<Map<String, @Nullable Object>> rows =
        files.stream().map(file -> names(file, root)).toList();
    for (String key : rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList()) {
      List<?> types =
          rows.stream()
              .map(row -> row.get(key))
              .filter(text -> text != null && !text.equals(NULL_OR_TEXT))
              .map(text -> typed(text).getClass())
              .distinct()
              .toList();
      if (types.size() == 1 && !types.contains(String.class)) {
        rows.forEach(row -> row.replace(key, NULL_OR_TEXT, null));
        rows.forEach(row -> row.computeIfPresent(key, (same, text) -> typed(text)));
      }
    }
    return IntStream.range(0, files.size())
        .<TableFile>mapToObj(
            i ->
                rows.get(i).isEmpty()
                    ? files.get(i)
                    : new PartitionedFile(files.get(i), rows.get(i)))
        .toList();
  }

  private static Map<String, @Nullable Object> names(TableFile file, Path root) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    String[] names = file.input().path().getPath().split("/", -1);
    for (int i = root.getPath().split("/", -1).length; i < names.length - 1; i++) {
      Matcher folder = FOLDER.matcher(names[i]);
      if (folder.matches() && !file.columns().contains(Storage.unescape(folder.group(1)))) {
        values.put(
            Storage.unescape(folder.group(1)),
            folder.group(2).equals(NULL) ? null : Storage.unescape(folder.group(2)));
      }
    }
    return values;
  }

  private static Object typed(Object name) {
    String text = name.toString();
    try {
      return text.matches("\\d{4}-\\d\\d-\\d\\d")
          ? LocalDate.parse(text)
          : VertexKeys.integerOrText(text);
    } catch (DateTimeException noDate) {
      return text;
    }
  }

  @Override
  public InputFile input() {
    return file.input();
  }

  @Override
  public List<String> columns() {
    return Stream.concat(file.columns().stream(), values.keySet().stream()).toList();
  }

  @Override
  public boolean knowsAllColumns() {
    return file.knowsAllColumns();
  }

  @Override
  public boolean has(String column) {
    return values.containsKey(column) || file.has(column);
  }

  @Override
  public List<Piece> pieces(long size, Filter filter) {
    Filter knowing =
        ranges ->
            filter.accepts(
                column -> {
                  Object value = values.get(column);
                  return value == null ? ranges.apply(column) : new ValueRange(value, value);
                });
    return !knowing.accepts(column -> null)
        ? List.of()
        : file.pieces(size, knowing).stream().map(piece -> widened(piece, values)).toList();
  }

  @Override
  public boolean holdsIntegers(String column) {
    return values.containsKey(column)
        ? values.get(column) instanceof Long
        : file.holdsIntegers(column);
  }

  private static Piece widened(Piece piece, Map<String, @Nullable Object> values) {
    return consumer -> piece.read(row -> consumer.accept(new Widened(row, values)));
  }

  private record Widened(TableRow row, Map<String, @Nullable Object> values) implements TableRow {
    @Override
    public List<String> columns() {
      return Stream.concat(row.columns().stream(), values.keySet().stream()).toList();
    }

    @Override
    public @Nullable Object get(String column) {
      Object value = values.get(column);
      return value != null ? value : row.get(column);
    }

    @Override
    public @Nullable Object key(String column) {
      return values.containsKey(column) ? get(column) : row.key(column);
    }

    @Override
    public long number() {
      return row.number();
    }

    @Override
    public String place() {
      return row.place();
    }
  }
}
