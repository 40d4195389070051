package io.cypherflow.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cypherflow.values.Errors;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.Path;

/** Reads {@code .gz} files, and {@code .zip} archives of one file. */
public final class Compression {
  private static final Pattern SUFFIX = Pattern.compile("(?i)\\.(gz|zip)$");

  /** Tables shrink up to about fifty times, and a run of one byte a thousand times. */
  private static final long MAX_RATIO = 250;

  private static final long FREE_BYTES = 128 << 20;

  private Compression() {}

  public static boolean isCompressed(Path path) {
    return SUFFIX.matcher(path.getName()).find();
  }

  /** A file's name in lower case, and without the suffix of its compression. */
  public static String plainName(Path path) {
    return SUFFIX.matcher(path.getName().toLowerCase(Locale.ROOT)).replaceFirst("");
  }

  /** Unpacking often leaves both a file and its archive, and reading both would double the data. */
  public static void requireNoCopies(List<FileStatus> files) {
    Set<String> paths =
        files.stream().map(file -> Storage.name(file.getPath())).collect(Collectors.toSet());
    for (FileStatus file : files) {
      String packed = Storage.name(file.getPath());
      String plain = SUFFIX.matcher(packed).replaceFirst("");
      if (!plain.equals(packed) && !paths.add(plain)) {
        throw Errors.data(
            packed
                + " seems to be a copy of "
                + plain
                + ". Keep only one of them in the graph's folder.");
      }
    }
  }

  /** Takes the file whose name tells how the bytes are packed. */
  public static InputStream decompress(InputStream in, Path path) throws IOException {
    ByteCounter packed = new ByteCounter(in, () -> Long.MAX_VALUE, "");
    return new ByteCounter(
        unpack(packed, path),
        () -> FREE_BYTES + MAX_RATIO * packed.count(),
        "it expands more than " + MAX_RATIO + " times. If that is meant, unpack it first");
  }

  private static InputStream unpack(InputStream in, Path path) throws IOException {
    if (path.getName().toLowerCase(Locale.ROOT).endsWith(".zip")) {
      return new OnlyEntry(new ZipInputStream(new BufferedInputStream(in, 1 << 16), ISO_8859_1));
    }
    // The JDK's reader stops after the first member wherever the stream reports no bytes available.
    return new GzipCompressorInputStream(new BufferedInputStream(in, 1 << 16), true);
  }

  private static final class OnlyEntry extends FilterInputStream {
    private final ZipInputStream archive;

    OnlyEntry(ZipInputStream archive) throws IOException {
      super(archive);
      this.archive = archive;
      if (!nextFile()) {
        throw new ZipException("it is no zip archive, or an empty one");
      }
    }

    /** Passes over folders, and what macOS adds. */
    private boolean nextFile() throws IOException {
      for (ZipEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
        if (!entry.isDirectory() && !entry.getName().matches("(.*/)?\\.[^/]*")) {
          return true;
        }
      }
      return false;
    }

    @Override
    public int read() throws IOException {
      return checked(archive.read());
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      return checked(archive.read(bytes, from, length));
    }

    private int checked(int result) throws IOException {
      if (result < 0 && nextFile()) {
        throw new ZipException("the archive holds several files. Unpack it");
      }
      return result;
    }
  }
}
