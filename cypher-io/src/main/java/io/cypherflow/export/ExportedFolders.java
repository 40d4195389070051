package io.cypherflow.export;

import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.gradoop.GradoopCsv;
import io.cypherflow.values.Errors;
import java.util.regex.Pattern;
import org.apache.flink.core.fs.Path;

/** Tells a folder that an export may replace from one with a user's other files. */
public final class ExportedFolders {
  /** The file that stands in a folder which has no other. */
  static final String EMPTY = "_EMPTY";

  private static final String NEO4J_FILES = "(nodes|relationships)-.*-[0-9a-f]{12}-\\d+\\.csv";
  private static final String EXTRAS =
      "|cypherflow-statistics\\.json|\\..*\\.crc|\\.DS_Store|" + EMPTY;

  private ExportedFolders() {}

  /** Starts a graph or the parts of a table. With {@code outlived}, its job may go on alone. */
  public static PendingOutput start(Path target, boolean overwrite, boolean outlived) {
    return new PendingOutput(target, overwrite, ExportedFolders::requireReplaceable, outlived);
  }

  /** Whether an export has had nothing to write. Neo4j's CSV then has no file with a header. */
  public static boolean isEmpty(Path folder) {
    return Storage.exists(Storage.child(folder, EMPTY))
        && Storage.names(folder).stream().allMatch(name -> name.matches(EXTRAS));
  }

  private static void requireReplaceable(Path folder) {
    Pattern ours =
        Pattern.compile(
            (GradoopCsv.isAt(folder) ? GradoopCsv.NAMES : NEO4J_FILES + "|" + PartSink.NAMES)
                + EXTRAS);
    if (!Storage.names(folder).stream().allMatch(ours.asMatchPredicate())) {
      throw Errors.data(
          Storage.name(folder) + " holds something other than a graph, so it is not overwritten");
    }
  }
}
