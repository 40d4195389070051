package io.cypherflow.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Paths;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.local.LocalFileStatus;

/** Small file operations on any of Flink's file systems, with errors that name the path. */
public final class Storage {

  private Storage() {}

  /** Work with files that may fail. */
  public interface Access<T> {
    T run() throws IOException;
  }

  /** A path that means the same in every JVM. A relative one starts at the working directory. */
  public static Path path(String location) {
    if (location.isBlank()) {
      throw Errors.data("A path cannot be empty");
    }
    return location.matches("[a-zA-Z][\\w+.-]+:/.*")
        ? new Path(location)
        // From a URI, a folder's path would keep its last slash and have no name.
        : new Path(
            "file",
            null,
            Paths.get(location).toAbsolutePath().normalize().toFile().toURI().getPath());
  }

  /** A path as a user would write it. */
  public static String name(Path path) {
    return isLocal(path) ? localName(path.getPath(), File.separatorChar) : path.toString();
  }

  /**
   * Replaces each {@code %20} and the like. A plus, and a percent sign without two digits, stay.
   */
  public static String unescape(String name) {
    return URLDecoder.decode(
        name.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }

  /** A local path as Java's own. */
  public static java.nio.file.Path local(Path path) {
    return Paths.get(name(path));
  }

  /** Flink keeps a path as in a URI, and Windows refuses {@code /C:/data}. */
  static String localName(String uriPath, char separator) {
    return separator == '/'
        ? uriPath
        : uriPath.replaceFirst("^/(?=[a-zA-Z]:)", "").replace('/', separator);
  }

  public static FileStatus status(Path path) {
    return reading(path, () -> path.getFileSystem().getFileStatus(path));
  }

  public static <T> T reading(Path path, Access<T> access) {
    try {
      return access.run();
    } catch (IOException e) {
      throw Errors.data("Cannot read " + name(path), e);
    }
  }

  public static boolean exists(Path path) {
    return reading(path, () -> path.getFileSystem().exists(path));
  }

  public static boolean isFolder(Path path) {
    return exists(path) && status(path).isDir();
  }

  /** Whether a path is another one, or a folder above it. Local links are followed. */
  public static boolean contains(Path outer, Path inner) {
    return (resolved(inner) + "/").startsWith(resolved(outer) + "/");
  }

  /** One spelling for each file, with slashes on every system. */
  static String resolved(Path path) {
    return isLocal(path)
        ? reading(
            path, () -> new File(name(path)).getCanonicalPath().replace(File.separatorChar, '/'))
        : path.toString();
  }

  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** Flink's own constructor would take the text before a colon in the name for a scheme. */
  public static Path child(Path folder, String name) {
    URI uri = folder.toUri();
    return new Path(uri.getScheme(), uri.getAuthority(), uri.getPath() + "/" + name);
  }

  /** All entries of a folder. */
  public static List<FileStatus> entries(Path folder) {
    Cancellation.check();
    FileStatus[] entries =
        reading(
            folder,
            () ->
                isLocal(folder) ? localEntries(folder) : folder.getFileSystem().listStatus(folder));
    if (entries == null) {
      throw Errors.data("Cannot list " + name(folder));
    }
    return List.of(entries);
  }

  private static FileStatus[] localEntries(Path folder) throws IOException {
    FileSystem system = folder.getFileSystem();
    try (Stream<java.nio.file.Path> files = Files.list(local(folder))) {
      return files
          .map(file -> new LocalFileStatus(file.toFile(), system))
          .toArray(FileStatus[]::new);
    }
  }

  /** A folder's entries by name, without hidden ones. */
  public static List<FileStatus> children(Path folder) {
    return entries(folder).stream()
        .filter(entry -> !entry.getPath().getName().startsWith("."))
        .sorted(Comparator.comparing(entry -> entry.getPath().getName()))
        .toList();
  }

  /**
   * As for Spark and Hadoop, {@code _SUCCESS} and {@code _temporary} are no data, but {@code
   * _key=1} is.
   */
  public static boolean isMarker(Path path) {
    return path.getName().startsWith("_") && !path.getName().contains("=");
  }

  /** The file itself, or all files below a folder, without hidden ones and markers. */
  public static List<FileStatus> files(Path path) {
    FileStatus status = status(path);
    if (!status.isDir()) {
      return List.of(status);
    }
    return children(path).stream()
        .filter(entry -> !isMarker(entry.getPath()))
        .flatMap(entry -> entry.isDir() ? files(entry.getPath()).stream() : Stream.of(entry))
        .toList();
  }

  public static InputStream open(Path path) throws IOException {
    return new BufferedInputStream(path.getFileSystem().open(path));
  }

  /**
   * A file's content from an offset on. A compressed one is decompressed, and read from its start.
   */
  public static InputStream openAt(Path path, long offset) throws IOException {
    FSDataInputStream in = path.getFileSystem().open(path);
    try {
      in.seek(offset);
      return Compression.isCompressed(path) ? Compression.decompress(in, path) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Up to this many bytes from the start of a file's content. */
  public static byte[] head(Path path, int bytes) {
    return reading(
        path,
        () -> {
          try (InputStream in = openAt(path, 0)) {
            return in.readNBytes(bytes);
          }
        });
  }

  /** A whole file that is small enough to hold, in whichever encoding it has. */
  public static String text(Path path) {
    return reading(
        path,
        () -> {
          try (InputStream in = openAt(path, 0)) {
            return text(in, name(path));
          }
        });
  }

  public static String text(InputStream in, String name) throws IOException {
    byte[] bytes = in.readNBytes(Limits.TEXT + 1);
    if (bytes.length > Limits.TEXT) {
      throw Errors.data(
          name + " is longer than " + (Limits.TEXT >> 20) + " MB, the most that a script may have");
    }
    return Encodings.decode(bytes);
  }

  public static String firstLine(Path path) {
    return Encodings.withoutMark(new String(head(path, 1 << 14), UTF_8))
        .lines()
        .findFirst()
        .orElse("");
  }

  public static OutputStream create(Path path) throws IOException {
    return new BufferedOutputStream(
        path.getFileSystem().create(path, FileSystem.WriteMode.OVERWRITE), 1 << 16);
  }

  /** Has a file outlast a power cut. Other file systems see to that as it is closed. */
  public static void syncIfLocal(Path path, FSDataOutputStream out) throws IOException {
    if (isLocal(path)) {
      out.sync();
    }
  }

  /** Removes a file or folder, if it is there. Flink's own way would follow a link out of it. */
  public static void delete(Path path) {
    try {
      if (!isLocal(path)) {
        path.getFileSystem().delete(path, true);
      } else {
        deleteLocal(local(path));
      }
    } catch (IOException | UncheckedIOException e) {
      throw Errors.data("Cannot delete " + name(path), e);
    }
  }

  /** Another process may be removing the same files. */
  private static void deleteLocal(java.nio.file.Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      try (Stream<java.nio.file.Path> files = Files.list(path)) {
        for (java.nio.file.Path file : files.toList()) {
          deleteLocal(file);
        }
      } catch (NoSuchFileException gone) {
        return;
      }
    }
    if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      Files.deleteIfExists(path);
    }
  }

  /** Removes a folder that has nothing in it, and tells whether it is gone. */
  public static boolean deleteIfEmpty(Path folder) {
    try {
      return !exists(folder)
          || (entries(folder).isEmpty() && folder.getFileSystem().delete(folder, false));
    } catch (IOException filledMeanwhile) {
      return false;
    }
  }
}
