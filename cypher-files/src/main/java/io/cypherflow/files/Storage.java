package io.cypherflow.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherException;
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
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Paths;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.local.LocalFileStatus;
import org.slf4j.LoggerFactory;

/** Small file operations on any of Flink's file systems, with errors that name the path. */
public final class Storage {

  private static final int BUFFER_BYTES = 1 << 16;
  private static final Set<String> HIERARCHICAL = Set.of("file", "hdfs");

  private Storage() {}

  /** A change to files that may fail. */
  public interface Change {
    void run() throws IOException;
  }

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

  public static void change(Path path, Change change) {
    try {
      change.run();
    } catch (IOException e) {
      throw cannotWrite(path, e);
    }
  }

  static <T> T writing(Path path, Access<T> access) {
    try {
      return access.run();
    } catch (IOException e) {
      throw cannotWrite(path, e);
    }
  }

  public static CypherException cannotWrite(Path path, IOException cause) {
    return Errors.data("Cannot write " + name(path), cause);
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

  /** Whether two paths lead to the same place. */
  public static boolean isSame(Path one, Path other) {
    return resolved(one).equals(resolved(other));
  }

  /** One spelling for each file, with slashes on every system. */
  public static String resolved(Path path) {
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

  /** The same, or nothing if the folder is missing, as an empty one is on an object store. */
  public static List<FileStatus> entriesIfAny(Path folder) {
    try {
      return isFolder(folder) ? entries(folder) : List.of();
    } catch (CypherException e) {
      if (exists(folder)) {
        throw e;
      }
      return List.of();
    }
  }

  /** The names of a folder's entries, if it has any. */
  public static List<String> names(Path folder) {
    // Flink would also ask for the status of each.
    String[] local = isLocal(folder) ? local(folder).toFile().list() : null;
    return local != null
        ? List.of(local)
        : entriesIfAny(folder).stream().map(entry -> entry.getPath().getName()).toList();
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

  /** A whole file that is small enough to hold. */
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
    String text = TextFiles.decode(bytes, null);
    int fault = TextFiles.firstFault(text);
    if (fault >= 0) {
      throw Errors.data(
          "Line "
              + text.substring(0, fault + 1).lines().count()
              + " of "
              + name
              + " is not UTF-8. Save it in that encoding.");
    }
    return text;
  }

  public static String firstLine(Path path) {
    return TextFiles.withoutMark(new String(head(path, 1 << 14), UTF_8))
        .lines()
        .findFirst()
        .orElse("");
  }

  /** Starts a file that is to be published. Once it is closed, its bytes outlast a power cut. */
  public static OutputStream create(Path path) throws IOException {
    FSDataOutputStream file = path.getFileSystem().create(path, FileSystem.WriteMode.OVERWRITE);
    return new BufferedOutputStream(file, BUFFER_BYTES) {
      private boolean closed;

      @Override
      public void close() throws IOException {
        if (!closed) {
          closed = true;
          try (file) {
            flush();
            // An object store has the file once it is closed, and may refuse to sync.
            if (isHierarchical(path)) {
              file.sync();
            }
          }
        }
      }
    };
  }

  /** Starts a file that no later run reads, so it is not synced. */
  public static OutputStream createScratch(Path path) throws IOException {
    return new BufferedOutputStream(
        path.getFileSystem().create(path, FileSystem.WriteMode.OVERWRITE), BUFFER_BYTES);
  }

  public static void write(Path path, byte[] content) throws IOException {
    try (OutputStream out = create(path)) {
      out.write(content);
    }
  }

  /** Makes an empty file, whose name says all. Its folders are made too. */
  public static void touch(Path path) {
    change(path, () -> createScratch(path).close());
  }

  /**
   * Whether a path's file system is known to have real folders and atomic renames. Any other is
   * treated as an object store, which renames by copying and has no empty folders.
   */
  static boolean isHierarchical(Path path) {
    return HIERARCHICAL.contains(path.toUri().getScheme());
  }

  /** Has the names in a local folder outlast a power cut. HDFS logs each name by itself. */
  public static void syncFolder(Path folder) {
    // Windows cannot open a folder.
    if (isLocal(folder) && File.separatorChar == '/') {
      change(
          folder,
          () -> {
            try (FileChannel names = FileChannel.open(local(folder))) {
              names.force(true);
            }
          });
    }
  }

  /** Syncs the folders above a path, any of which may have been made for it. */
  public static void syncParents(Path path) {
    for (Path folder = path.getParent();
        folder != null
            && isLocal(folder)
            && Files.isWritable(local(folder))
            && Files.isReadable(local(folder));
        folder = folder.getParent()) {
      syncFolder(folder);
    }
  }

  /** Gives a file or folder a name that must be free. Flink's local rename would replace it. */
  static void rename(Path from, Path to) throws IOException {
    if (isLocal(from)) {
      Files.move(local(from), local(to));
    } else if (!from.getFileSystem().rename(from, to)) {
      throw new IOException(name(from) + " cannot be renamed to " + name(to));
    }
  }

  /** Removes a file or folder, if it is there. Flink's own way would follow a link out of it. */
  public static void delete(Path path) {
    try {
      if (isLocal(path)) {
        deleteLocal(local(path));
      } else if (!path.getFileSystem().delete(path, true) && exists(path)) {
        throw new IOException("the file system refuses");
      }
    } catch (IOException | UncheckedIOException e) {
      throw Errors.data("Cannot delete " + name(path), e);
    }
  }

  /**
   * Removes leftovers. A failure is only logged, since it must not hide the outcome of the work.
   */
  public static void cleanUp(Runnable removal) {
    try {
      removal.run();
    } catch (CypherException | CancellationException e) {
      LoggerFactory.getLogger(Storage.class).info("Cannot remove leftover files", e);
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
