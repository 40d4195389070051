package io.cypherflow.change;

import io.cypherflow.ElementId;
import io.cypherflow.aggregate.Letters;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.update.Refusals;
import io.cypherflow.update.WriteStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Compares what the keys of a {@code MERGE} find after it with what its rows were given. */
public final class RecheckKernels {
  private static final int GIVEN = 0;
  private static final int FOUND = 1;

  private RecheckKernels() {}

  public static Kernel givenSender(WriteStep.Recheck step, int tasks) {
    return MergeKernels.matchSender(step.merge(), step.merge().output(), GIVEN, tasks);
  }

  public static Kernel foundSender(WriteStep.Recheck step, int tasks) {
    return MergeKernels.matchSender(step.merge(), step.matches(), FOUND, tasks);
  }

  public static Kernel receiver() {
    return Letters.receiver(new StepWriter(), (contents, out) -> check(contents));
  }

  /** The letters are ordered by their ids, and then what was given comes first. */
  private static void check(Iterator<ByteSource> contents) {
    long rows = 0;
    byte[] given = {};
    Set<ElementId> unexpected = new HashSet<>();
    while (contents.hasNext()) {
      ByteSource content = contents.next();
      boolean wasGiven = content.readByte() == GIVEN;
      byte[] ids = content.readSized();
      if (wasGiven) {
        rows++;
        given = ids;
      } else if (!Arrays.equals(ids, given) && unexpected.size() <= ids.length) {
        unexpected.addAll(idsIn(ids));
      }
    }
    // A lone row's own match, read another way round, was not there when it looked.
    if (rows > 0 && !unexpected.isEmpty() && !(rows == 1 && idsIn(given).containsAll(unexpected))) {
      throw Refusals.dependsOnRowOrder(
          "a MERGE could find for one row what it has created or changed for another, in a way that is not the same match",
          "Merge each vertex and each edge in a MERGE of its own, and do not set what it looks for.");
    }
  }

  private static List<ElementId> idsIn(byte[] bytes) {
    List<ElementId> ids = new ArrayList<>();
    for (ByteSource in = new ByteSource(bytes, 0); in.hasMore(); ) {
      ids.add(in.readId());
    }
    return ids;
  }
}
