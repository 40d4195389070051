package io.cypherflow.input;

import io.cypherflow.CypherException;
import io.cypherflow.scan.RepeatedKeys;
import io.cypherflow.scan.Selection;
import io.cypherflow.scan.Split;
import io.cypherflow.source.KeyedSource;
import io.cypherflow.source.Reading;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Thresholds;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A graph in files that name each element's id, as Gradoop's and LDBC's do. An id that comes twice
 * would double matches, so it is refused.
 *
 * <p>Small files are checked once, as they are opened. Others are checked by each job that reads
 * them, unless a statistics file says that these very files have been checked.
 */
public abstract class FilesWithIds extends FileGraph implements KeyedSource {
  /** What to do about a repeated id. */
  public static final String ADVICE = "Queries would repeat their matches. Remove one.";

  private static final long MAX_CHECKED_ON_OPENING = Thresholds.lowered(16 << 20);

  private boolean checked;

  protected FilesWithIds(Path path) {
    super(path);
  }

  /** The kinds whose ids are written in the files. Their cursors are {@link KeyedVertex}es. */
  protected abstract List<Kind> kindsWithIds();

  /** Changes whenever a file is added, removed or written. */
  public final String fingerprint() {
    return Origin.of(
            Stream.of(Kind.VERTEX, Kind.EDGE)
                .flatMap(kind -> files(() -> kind).stream())
                .map(DataFile::input)
                .map(
                    file ->
                        file.path().getName()
                            + " "
                            + file.size()
                            + " "
                            + file.modified()
                            + " "
                            + file.sample())
                .collect(Collectors.joining("\n")))
        .graph()
        .toString();
  }

  /**
   * Call it once, before the graph is read.
   *
   * @param recorded gives the fingerprint of files that are known to have no repeated id
   */
  public final void checkIds(Supplier<@Nullable String> recorded) {
    checked = fingerprint().equals(recorded.get());
    if (!checked && bytes() <= MAX_CHECKED_ON_OPENING) {
      for (Kind kind : kindsWithIds()) {
        RepeatedKeys.refuse(
            FileSplits.of(files(() -> kind), 1).stream().map(FilesWithIds::upToDamage).toList());
      }
      checked = true;
    }
  }

  /** A broken file is left to the queries that need it, which all fail. */
  private static Split upToDamage(Split split) {
    return reader -> {
      try {
        split.read(reader);
      } catch (CypherException broken) {
        LoggerFactory.getLogger(FilesWithIds.class).debug("Cannot check all ids", broken);
      }
    };
  }

  /** An edge may lead to any vertex, but only edges of the wanted types can be matched twice. */
  @Override
  public final Reading unchecked(Selection wanted, int tasks) {
    return checked || !kindsWithIds().contains(wanted.kind())
        ? Reading.NONE
        : Reading.of(splits(wanted.kind() == Kind.VERTEX ? () -> Kind.VERTEX : wanted, tasks));
  }

  @Override
  public final boolean hasPlainIds() {
    return true;
  }
}
