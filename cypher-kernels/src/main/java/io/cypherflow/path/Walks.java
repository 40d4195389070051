package io.cypherflow.path;

import static io.cypherflow.embedding.Embeddings.ID_BYTES;
import static io.cypherflow.embedding.Embeddings.ID_ENTRY;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.functions.Failures;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Variable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows inside an expansion.
 *
 * <pre>
 * walk = active flag, id entry of the vertex reached, id entry of a second key,
 *        steps taken, number of ids, ids, sized failure, sized values that its guard carries,
 *        the row that it started from
 * </pre>
 */
public final class Walks {
  /** The first byte of a walk that the next round extends. */
  public static final byte ACTIVE = 1;

  public static final byte SETTLED = 0;

  public static final int END = 1;
  static final int ANCHOR = END + ID_ENTRY;
  private static final int STEPS = ANCHOR + ID_ENTRY;
  private static final int COUNT = STEPS + Integer.BYTES;
  static final int IDS = COUNT + Integer.BYTES;

  private Walks() {}

  /** A walk of no steps, whose only id is its start's. */
  static byte[] start(byte[] row, int startEntry, int anchorEntry, byte[] origin) {
    return new ByteSink()
        .writeByte(ACTIVE)
        .write(row, startEntry, ID_ENTRY)
        .write(row, anchorEntry, ID_ENTRY)
        .writeInt(0)
        .writeInt(1)
        .write(row, startEntry + 1, ID_BYTES)
        .writeByte(0)
        .writeByte(0)
        .write(origin)
        .toArray();
  }

  /**
   * The walk after one more step.
   *
   * @param firstKept the first of the walk's ids to keep
   * @param kept how many to keep
   * @param added the entries of the step's row whose ids follow them; the last is the new end
   */
  static byte[] extend(byte[] walk, int firstKept, int kept, byte[] step, int[] added) {
    int origin = id(count(walk));
    int newOrigin = id(kept + added.length);
    byte[] next = new byte[newOrigin + walk.length - origin];
    next[0] = ACTIVE;
    System.arraycopy(step, added[added.length - 1], next, END, ID_ENTRY);
    System.arraycopy(walk, ANCHOR, next, ANCHOR, ID_ENTRY);
    ByteSink.INTS.set(next, STEPS, steps(walk) + 1);
    ByteSink.INTS.set(next, COUNT, kept + added.length);
    System.arraycopy(walk, id(firstKept), next, IDS, kept * ID_BYTES);
    for (int i = 0; i < added.length; i++) {
      System.arraycopy(step, added[i] + 1, next, id(kept + i), ID_BYTES);
    }
    System.arraycopy(walk, origin, next, newOrigin, walk.length - origin);
    return next;
  }

  public static boolean isActive(byte[] walk) {
    return walk[0] == ACTIVE;
  }

  /** The same walk, no longer active. */
  static byte[] settled(byte[] walk) {
    if (!isActive(walk)) {
      return walk;
    }
    byte[] copy = walk.clone();
    copy[0] = SETTLED;
    return copy;
  }

  static int steps(byte[] walk) {
    return (int) ByteSink.INTS.get(walk, STEPS);
  }

  static byte[] anchorAndSteps(byte[] walk) {
    return Arrays.copyOfRange(walk, ANCHOR, COUNT);
  }

  static int count(byte[] walk) {
    return (int) ByteSink.INTS.get(walk, COUNT);
  }

  /** The offset of an id. */
  static int id(int index) {
    return IDS + index * ID_BYTES;
  }

  static byte[] origin(byte[] walk) {
    return Arrays.copyOfRange(walk, Embeddings.endOfSized(walk, endOfFailure(walk)), walk.length);
  }

  private static int endOfFailure(byte[] walk) {
    return Embeddings.endOfSized(walk, id(count(walk)));
  }

  /** Null before the first step. */
  static @Nullable Object @Nullable [] carried(byte[] walk) {
    int at = endOfFailure(walk);
    return walk[at] == 0
        ? null
        : Values.list(ValueCodec.decode(new ByteSource(walk, at).readSized())).toArray();
  }

  static byte[] carrying(byte[] walk, @Nullable Object[] values) {
    return new ByteSink()
        .write(walk, 0, endOfFailure(walk))
        .writeSized(ValueCodec.WITH_DATA.encode(Arrays.asList(values)))
        .write(origin(walk))
        .toArray();
  }

  /** The error in the predicate of one of its steps, if there is one. */
  static @Nullable Object failure(byte[] walk) {
    int at = id(count(walk));
    return walk[at] == 0 ? null : ValueCodec.decode(new ByteSource(walk, at).readSized());
  }

  /** Takes a walk and its last step, and gives the walk with that step's failure if it has one. */
  static BinaryOperator<byte[]> takingOnFailures(Layout steps, @Nullable Variable failure) {
    if (failure == null) {
      return (walk, step) -> walk;
    }
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(steps);
    Evaluator outcome = inputs.compile(failure);
    return (walk, step) -> {
      current.set(step);
      return !Failures.isFailure(outcome.evaluate())
          ? walk
          : new ByteSink()
              .write(walk, 0, id(count(walk)))
              .writeSized(ValueCodec.REFERENCES.encode(outcome.evaluate()))
              .write(walk, endOfFailure(walk), walk.length - endOfFailure(walk))
              .toArray();
    };
  }

  /** Gives the inputs the failure of the walk at hand, and returns what takes each walk. */
  static Consumer<byte[]> supplyFailure(Inputs inputs, @Nullable Variable failure) {
    if (failure == null) {
      return walk -> {};
    }
    Cell cell = inputs.addCell(failure);
    return walk -> cell.set(failure(walk));
  }

  static Vertex vertex(byte[] walk, int entry) {
    return new Vertex(Embeddings.readId(walk, entry + 1));
  }

  static boolean endsAtAnchor(byte[] walk) {
    return Embeddings.sameId(walk, END + 1, walk, ANCHOR + 1);
  }

  /** The path of a walk that has kept all its ids. */
  static GraphPath path(byte[] walk, boolean reversed) {
    int count = count(walk);
    List<Vertex> vertices = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      ElementId id = Embeddings.readId(walk, id(reversed ? count - 1 - i : i));
      if (i % 2 == 0) {
        vertices.add(new Vertex(id));
      } else {
        edges.add(new Edge(id));
      }
    }
    return new GraphPath(vertices, edges);
  }
}
