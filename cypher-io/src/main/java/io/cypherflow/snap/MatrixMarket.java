package io.cypherflow.snap;

import io.cypherflow.CypherException;
import io.cypherflow.files.Compression;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The head of a Matrix Market file. Its entries are an edge list, but its first line of numbers is
 * the matrix's size.
 *
 * @param sizeLine the index of that line
 * @param symmetric whether each entry also stands for its mirror image
 */
record MatrixMarket(int sizeLine, long vertices, boolean symmetric) {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,18})\\s+(\\d{1,18})\\s+\\d+");

  /** Takes the first lines of a file. Null if it is no such file. */
  static @Nullable MatrixMarket of(Path path, List<String> lines) {
    String banner = lines.isEmpty() ? "" : lines.get(0).toLowerCase(Locale.ROOT);
    if (!banner.matches("%+\\s*matrixmarket.*")) {
      if (Compression.plainName(path).endsWith(".mtx")) {
        throw refusal(
            path,
            "it lacks the first line, %%MatrixMarket. If it is a plain edge list, call it .txt.");
      }
      return null;
    }
    int line = 0;
    while (line + 1 < lines.size()
        && (lines.get(line).isEmpty() || lines.get(line).startsWith("%"))) {
      line++;
    }
    Matcher size = SIZE.matcher(lines.get(line));
    if (!banner.contains("coordinate") || !size.matches()) {
      throw refusal(
          path, "it is not in the coordinate format, with a line of rows, columns and entries.");
    } else if (!size.group(1).equals(size.group(2))) {
      throw refusal(
          path,
          "it is not square, so row 1 and column 1 are different vertices. Save it as CSV with keys that differ.");
    }
    return new MatrixMarket(line, Long.parseLong(size.group(1)), !banner.contains("general"));
  }

  private static CypherException refusal(Path path, String cause) {
    return Errors.data("Cannot read the matrix " + Storage.name(path) + " as a graph: " + cause);
  }
}
