package io.cypherflow.change;

import io.cypherflow.ElementId;
import io.cypherflow.aggregate.SortedShuffle;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.update.RowOrder;
import io.cypherflow.update.WriteStep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** Compares what the keys of a {@code MERGE} find after it with what its rows were given. */
public final class RecheckKernels {
  private static final int MATCHED = 0;
  private static final int CREATED = 1;
  private static final int FOUND = 2;

  /** So many further matches of one key are held, and more count as a conflict unseen. */
  private static final int MAX_UNEXPECTED = 10_000;

  private RecheckKernels() {}

  public static Kernel givenSender(WriteStep.Recheck step, int tasks) {
    return MergeKernels.matchSender(
        step.merge(),
        step.merge().output(),
        inputs -> {
          Evaluator created = inputs.compile(step.merge().created());
          return () -> created.holds() ? CREATED : MATCHED;
        },
        tasks);
  }

  public static Kernel foundSender(WriteStep.Recheck step, int tasks) {
    return MergeKernels.matchSender(step.merge(), step.matches(), inputs -> () -> FOUND, tasks);
  }

  public static Kernel receiver() {
    return SortedShuffle.receiver(new StepWriter(), (contents, out) -> check(contents));
  }

  /** The messages are ordered by their ids, and then what was given comes first. */
  private static void check(Iterator<ByteSource> contents) {
    long rows = 0;
    byte[] given = {};
    List<ElementId> created = List.of();
    List<byte[]> unexpected = new ArrayList<>();
    while (contents.hasNext()) {
      ByteSource content = contents.next();
      int tag = content.readByte();
      byte[] ids = content.readSized();
      if (tag != FOUND) {
        rows++;
        given = ids;
        created = tag == CREATED ? idsIn(ids) : created;
      } else if (!Arrays.equals(ids, given) && unexpected.size() <= MAX_UNEXPECTED) {
        unexpected.add(ids);
      }
    }
    // A match with a part that a key's only row has created was not there when that row looked.
    List<ElementId> later = rows == 1 && unexpected.size() <= MAX_UNEXPECTED ? created : List.of();
    if (rows > 0 && unexpected.stream().anyMatch(ids -> Collections.disjoint(idsIn(ids), later))) {
      throw RowOrder.matters(
          "a MERGE finds for one row what it has created or changed for another");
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
