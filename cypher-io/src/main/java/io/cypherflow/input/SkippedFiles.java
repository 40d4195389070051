package io.cypherflow.input;

import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;

/** What lies in a graph's folder and is not read. Only what is plainly no data goes unmentioned. */
public final class SkippedFiles {
  private static final int MAX_NAMED = 5;
  private static final Pattern NO_DATA =
      Pattern.compile(
          "(readme|licen[cs]e|notice|copying|thumbs\\.db|desktop\\.ini).*|.*(statistics\\.json|\\.(md|html?|pdf|png|jpe?g|svg|dot|crc)|:zone\\.identifier)");
  private static final Pattern PACKED_TABLE =
      Pattern.compile(".*\\.[ct]sv\\.(bz2|xz|zstd?|lz4|snappy|deflate|7z|rar|br)");

  private final List<String> names = new ArrayList<>();

  public void add(Path path) {
    String name = path.getName().toLowerCase(Locale.ROOT);
    if (PACKED_TABLE.matcher(name).matches()
        && !Storage.exists(
            Storage.child(path.getParent(), path.getName().replaceFirst("\\.\\w+$", "")))) {
      throw Errors.data(
          "Cannot read "
              + Storage.name(path)
              + ": of compressed files, only .gz and .zip are read. Unpack it, or move it out of the graph's folder.");
    } else if (!NO_DATA.matcher(name).matches()
        && !name.startsWith(".")
        && !Storage.isMarker(path)) {
      names.add(Storage.name(path));
    }
  }

  /** One sentence, or none. */
  public List<String> notices(String reason) {
    String more = names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more" : "";
    return names.isEmpty()
        ? List.of()
        : List.of(
            String.join(", ", names.subList(0, Math.min(MAX_NAMED, names.size())))
                + more
                + (names.size() == 1 ? " is" : " are")
                + " not read: "
                + reason
                + ".");
  }
}
