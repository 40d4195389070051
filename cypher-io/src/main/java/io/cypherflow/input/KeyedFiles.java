package io.cypherflow.input;

import io.cypherflow.scan.RepeatedKeys;
import io.cypherflow.scan.Selection;
import io.cypherflow.source.KeyedSource;
import io.cypherflow.source.Reading;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Thresholds;
import java.util.List;
import org.apache.flink.core.fs.Path;

/**
 * A graph in files whose users have named its vertices, and may have given two one name. Small
 * files are checked once, as they are opened, and others by each job that reads vertices.
 */
public abstract class KeyedFiles extends FileGraph implements KeyedSource {
  /** The most bytes that a client reads to check keys. */
  public static final long MAX_CHECKED_KEYS = Thresholds.lowered(16 << 20);

  protected KeyedFiles(Path path) {
    super(path);
  }

  /** The files whose elements are {@link io.cypherflow.scan.KeyedVertex}es. */
  protected List<DataFile> keyedFiles() {
    return files(() -> Kind.VERTEX);
  }

  private boolean isSmall() {
    return keyedFiles().stream().mapToLong(file -> file.input().length()).sum() <= MAX_CHECKED_KEYS;
  }

  /** Call it once all files are known. */
  protected final void checkKeysIfSmall() {
    if (isSmall()) {
      RepeatedKeys.refuse(FileSplits.of(keyedFiles(), 1));
    }
  }

  @Override
  public final Reading unchecked(Selection wanted, int tasks) {
    return wanted.kind() != Kind.VERTEX || isSmall()
        ? Reading.NONE
        : Reading.of(FileSplits.of(keyedFiles(), tasks));
  }
}
