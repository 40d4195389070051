package io.cypherflow.snb;

import io.cypherflow.SnbNames;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What one file holds.
 *
 * @param entity the kind of its vertices, or of its edges' sources
 * @param target the kind of its edges' targets, or null in a file of vertices
 * @param labels the labels that its elements can have
 * @param number tells its edges' ids from those of other files
 */
record SnbFile(
    Path path,
    Entity entity,
    @Nullable Entity target,
    Map<String, String> labels,
    List<String> header,
    int number)
    implements Serializable {

  private static final Pattern NAME =
      Pattern.compile("([a-zA-Z]+)(?:_([a-zA-Z]+)_([a-zA-Z]+))?(?:_\\d+_\\d+)?\\.csv");

  static boolean hasSnbName(Path path) {
    Matcher name = NAME.matcher(path.getName());
    return name.matches() && Entity.named(name.group(1)) != null;
  }

  static SnbFile describe(Path path, SnbNames names, int number) {
    Matcher name = NAME.matcher(path.getName());
    Entity entity = name.matches() ? Entity.named(name.group(1)) : null;
    Entity target = entity == null || name.group(3) == null ? null : Entity.named(name.group(3));
    if (entity == null || (name.group(3) != null && target == null)) {
      throw Errors.data(
          Storage.name(path)
              + " is in an LDBC SNB folder, but is not a file of vertices or edges in the CsvComposite layout");
    }
    List<String> header = List.of(Storage.firstLine(path).split("\\|", -1));
    Map<String, String> labels = entity.labels(names);
    if (target != null) {
      String type = name.group(2);
      labels =
          Map.of(
              "",
              names == SnbNames.SNB
                  ? type
                  : type.replaceAll("(?=[A-Z])", "_").toUpperCase(Locale.ROOT));
    }
    boolean hasIds =
        target == null
            ? header.contains("id")
            : header.size() >= 2 && header.get(0).endsWith(".id") && header.get(1).endsWith(".id");
    if (!hasIds || (labels.size() > 1 && !header.contains("type"))) {
      throw Errors.data(
          "The header of "
              + Storage.name(path)
              + " lacks its id or type columns\n  "
              + Errors.shorten(String.join("|", header), 300));
    }
    return new SnbFile(path, entity, target, labels, header, number);
  }

  Kind kind() {
    return target == null ? Kind.VERTEX : Kind.EDGE;
  }
}
