package io.cypherflow.loading;

import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import java.nio.file.FileSystems;
import java.nio.file.PathMatcher;
import java.nio.file.Paths;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/**
 * Finds files by {@code *}, {@code **}, {@code ?}, {@code [a-z]} and <code>{a,b}</code>, on any
 * file system.
 */
final class Glob {
  private Glob() {}

  /** A folder that matches stands for all files in it. */
  static List<FileStatus> find(Path root, String glob) {
    Map<String, FileStatus> found = new TreeMap<>();
    try {
      collect(Storage.status(root), List.of(glob.split("/+", 0)), found);
    } catch (IllegalArgumentException e) {
      throw Errors.data("`" + glob + "` is no valid glob");
    }
    return List.copyOf(found.values());
  }

  /** Whether a relative path matches, or lies in a folder that does. */
  static boolean matches(String glob, String path) {
    String names = glob.replaceFirst("/$", "").replace("**/", "**");
    try {
      return Stream.of(names, names + "/**")
          .anyMatch(
              it -> FileSystems.getDefault().getPathMatcher("glob:" + it).matches(Paths.get(path)));
    } catch (IllegalArgumentException noGlob) {
      return false;
    }
  }

  private static void collect(FileStatus at, List<String> names, Map<String, FileStatus> found) {
    if (names.isEmpty()) {
      Storage.files(at.getPath()).forEach(file -> found.put(file.getPath().toString(), file));
    } else if (at.isDir()) {
      boolean anyDepth = names.get(0).equals("**");
      List<String> rest = names.subList(1, names.size());
      PathMatcher matcher = FileSystems.getDefault().getPathMatcher("glob:" + names.get(0));
      if (anyDepth) {
        collect(at, rest, found);
      }
      for (FileStatus child : Storage.children(at.getPath())) {
        if (!Storage.isMarker(child.getPath())
            && matcher.matches(Paths.get(child.getPath().getName()))) {
          collect(child, anyDepth ? names : rest, found);
        }
      }
    }
  }
}
