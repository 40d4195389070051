package io.cypherflow.input;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.files.Redirect;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a statement may load files from.
 *
 * @param folder what {@code file:///} stands for; null if no file may be read
 */
public record ImportFolder(@Nullable Path folder, boolean allowsHttp) implements Serializable {
  public static final ImportFolder NONE = new ImportFolder(null, false);

  private static final Pattern FILE =
      Pattern.compile("(?is)file:(?://(?:localhost)?(?=/)|(?!//))(.+)");

  public static boolean isHttp(String url) {
    return url.matches("(?is)https?://.*");
  }

  /** What messages call the file at a URL. */
  public String name(String url) {
    return isHttp(url) ? url : Storage.name(resolve(url));
  }

  /** The content at a URL, decompressed if its name says so. */
  public InputStream open(String url) throws IOException {
    if (isHttp(url)) {
      return download(url);
    }
    Path file = new Redirect(resolve(url)).follow();
    if (!Storage.exists(file) || Storage.isFolder(file)) {
      throw Errors.data("Cannot load " + url + ": there is no file " + Storage.name(file));
    }
    return Storage.openAt(file, 0);
  }

  /** The file at a URL, or the parts in the folder there. */
  public List<InputFile> filesAt(String url) {
    List<FileStatus> files = Storage.files(new Redirect(resolve(url)).follow());
    Path root = Objects.requireNonNull(folder);
    if (!files.stream().allMatch(file -> Storage.contains(root, file.getPath()))) {
      throw outside(url, root);
    }
    return files.stream().map(InputFile::of).toList();
  }

  /** Guesses from the size of a URL's files how many records they have. */
  public OptionalDouble records(String url, int bytesEach) {
    try {
      long bytes = Storage.files(resolve(url)).stream().mapToLong(FileStatus::getLen).sum();
      return bytes == 0
          ? OptionalDouble.empty()
          : OptionalDouble.of(1 + (double) bytes / bytesEach);
    } catch (CypherException notThere) {
      // The job reports it, if it gets so far and the file has not come meanwhile.
      return OptionalDouble.empty();
    }
  }

  public Path resolve(String url) {
    Matcher local = FILE.matcher(url);
    if (!local.matches()) {
      throw Errors.argument(
          "Cannot load `" + url + "`. Expected file:///name, http://... or https://...");
    } else if (folder == null) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "Cannot load "
              + url
              + ", since there is no import folder. Name one with --import, or in Java with CypherOptions.withImportFolder.");
    }
    Deque<String> names = new ArrayDeque<>();
    for (String name : decode(local.group(1), url).split("[/\\\\]", -1)) {
      if (name.equals("..") && names.pollLast() == null) {
        throw outside(url, folder);
      } else if (!name.matches("\\.{0,2}")) {
        names.add(name);
      }
    }
    Path file = Storage.child(folder, String.join("/", names));
    // Flink's path drops blanks around a name, and a link may lead anywhere.
    if (!Storage.contains(folder, file)) {
      throw outside(url, folder);
    }
    return file;
  }

  private static String decode(String path, String url) {
    String decoded = Storage.unescape(path);
    if (decoded.indexOf('\0') >= 0) {
      throw Errors.argument("Cannot load " + url + ", since no file's name has a null character");
    }
    return decoded;
  }

  private static CypherException outside(String url, Path folder) {
    return Errors.data(
        "Cannot load " + url + ", since it leaves the import folder " + Storage.name(folder));
  }

  private InputStream download(String url) throws IOException {
    if (!allowsHttp) {
      throw new CypherException(
          ErrorKind.UNSUPPORTED,
          "Cannot load "
              + url
              + " without --allow-http, or in Java CypherOptions.withHttpAllowed.");
    }
    return Download.open(url);
  }
}
