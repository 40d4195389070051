package io.cypherflow.snb;

import io.cypherflow.SnbNames;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.input.InputFile;
import io.cypherflow.input.Origin;
import io.cypherflow.parquet.ParquetTableFile;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The vertices, or one type of edges, that a file holds.
 *
 * @param entity the kind of its vertices, or of its edges' sources
 * @param target the kind of its edges' targets, or null for vertices
 * @param labels the labels that its elements can have
 * @param keyColumn has the vertex's id, or that of the edge's source
 * @param targetColumn has the id of the edge's target
 * @param properties the column of each property
 */
record SnbFile(
    InputFile input,
    boolean mayQuote,
    Entity entity,
    @Nullable Entity target,
    Map<String, String> labels,
    List<String> header,
    int keyColumn,
    int targetColumn,
    Map<String, Integer> properties)
    implements Serializable {
  private static final Pattern NAME =
      Pattern.compile(
          "([a-zA-Z]+)(?:_([a-zA-Z]+)_([a-zA-Z]+))?(?:_\\d+_\\d+)?(?:\\.csv(?:\\.gz|\\.zip)?|\\.parquet)?");

  /** The Spark generator names the folder, and calls every file a part. */
  private static Matcher name(Path path) {
    return NAME.matcher((path.getName().startsWith("part") ? path.getParent() : path).getName());
  }

  static boolean hasSnbName(Path path) {
    Matcher name = name(path);
    return (Compression.plainName(path).endsWith(".csv") || isParquet(path))
        && name.matches()
        && Entity.named(name.group(1)) != null;
  }

  static boolean isParquet(Path path) {
    return path.getName().endsWith(".parquet");
  }

  /** Whether more than its name says that it is the generator's. */
  static boolean isGenerated(Path path) {
    if (isParquet(path)) {
      return path.getPath().matches(".*/(static|dynamic)/.*");
    }
    String header = Storage.firstLine(path).replace("\"", "");
    return !header.contains(":")
        && !header.contains(",")
        && (path.getPath().matches(".*(_\\d+_\\d+\\.csv|/(static|dynamic)/).*")
            || header.matches(".*(\\|creationDate|\\.id\\|).*"));
  }

  /** The property whose items the file lists, one on each line, as the CsvBasic layout does. */
  static @Nullable String listedProperty(Path path) {
    Matcher name = name(path);
    return name.matches() && ("email".equals(name.group(2)) || "speaks".equals(name.group(2)))
        ? name.group(2)
        : null;
  }

  static List<SnbFile> describe(InputFile file, SnbNames names) {
    Path path = file.path();
    Matcher name = name(path);
    Entity entity = name.matches() ? Entity.named(name.group(1)) : null;
    Entity target = entity == null || name.group(3) == null ? null : Entity.named(name.group(3));
    if (entity == null || (name.group(3) != null && target == null)) {
      throw Errors.data(
          Storage.name(path)
              + " is in an LDBC SNB folder, but is none of its files of vertices or edges");
    }
    String firstLine =
        isParquet(path)
            ? String.join("|", new ParquetTableFile(file).columns())
            : Storage.firstLine(path);
    boolean mayQuote = SnbFields.mayQuote(path, firstLine);
    List<String> header = SnbFields.ofHeader(firstLine);
    Map<String, Integer> properties = new TreeMap<>();
    List<Integer> ends = new ArrayList<>();
    List<SnbFile> found = new ArrayList<>();
    int id = header.indexOf("id");
    Map<String, String> labels = target == null ? entity.labels(names) : type(name.group(2), names);
    for (int i = 0; i < header.size(); i++) {
      String column = header.get(i);
      ForeignKey key = target == null ? ForeignKey.of(entity, column) : null;
      if (key != null) {
        Map<String, String> type = type(key.type(), names);
        found.add(
            key.incoming()
                ? new SnbFile(file, mayQuote, key.other(), entity, type, header, i, id, Map.of())
                : new SnbFile(file, mayQuote, entity, key.other(), type, header, id, i, Map.of()));
      } else if (target != null && (column.contains(".id") || column.endsWith("Id"))) {
        ends.add(i);
      } else if (labels.size() == 1 || !column.equals("type")) {
        properties.put(entity == Entity.PERSON && column.equals("language") ? "speaks" : column, i);
      }
    }
    if ((target == null ? id < 0 : ends.size() != 2)
        || (labels.size() > 1 && !header.contains("type"))) {
      throw Errors.data(
          "The header of "
              + Storage.name(path)
              + " lacks its id or type columns\n  "
              + Errors.shorten(String.join("|", header), 300));
    }
    found.add(
        0,
        new SnbFile(
            file,
            mayQuote,
            entity,
            target,
            labels,
            header,
            target == null ? id : ends.get(0),
            target == null ? -1 : ends.get(1),
            properties));
    return found;
  }

  private static Map<String, String> type(String type, SnbNames names) {
    return Map.of(
        "",
        names == SnbNames.SNB ? type : type.replaceAll("(?=[A-Z])", "_").toUpperCase(Locale.ROOT));
  }

  /** Where the ids of its edges start. One line may hold several, each in a column of its own. */
  Origin origin() {
    return input.origin().part(keyColumn * header.size() + targetColumn);
  }

  Kind kind() {
    return target == null ? Kind.VERTEX : Kind.EDGE;
  }

  /** Whether its edges are a column of a vertex file, which may be empty. */
  boolean isMerged() {
    return target != null && header.contains("id");
  }
}
