package io.cypherflow.build;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.DeletionBuilder;
import io.cypherflow.chunk.ListBuilder;
import io.cypherflow.chunk.VertexBuilder;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Output;
import io.cypherflow.stored.Catalog;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The last passes, which write sorted rows as chunks. An edge first comes as {@link Content#OUT}.
 * It is written and sent on with its place to be {@link Content#IN}, or it is sent to the shared
 * table to take the same two steps there.
 *
 * <pre>row = content and type, a table, a vertex, its neighbour, what that content needs</pre>
 */
final class WriteChunks extends SortedPass {
  private static final int TYPE_BITS = 28;

  /** The patches of so many vertices go to one task together. */
  private static final int PATCH_RANGE_BITS = 17;

  private static final Content[] CONTENTS = Content.values();

  /** What a row is. */
  enum Content {
    /** With the neighbour's table, whether the edge is deleted, and its payload. */
    OUT,
    /** With the neighbour's table, and the edge's place in its source's list. */
    IN,
    /** With the type, and the payload. */
    SHARED_OUT,
    /** With the type, and the place. */
    SHARED_IN,
    /** With the label, and the payload. */
    PATCH,
    DELETED_VERTEX,
    /** Its table is the number of its lists, and its neighbour is its place in those. */
    DELETED_EDGE
  }

  private final ChunkWriter writer;
  private final @Nullable Replacements replacements;
  private @Nullable Set<Inventory.Triple> ownTables;

  /** What the open chunk is. */
  private Content content = Content.OUT;

  private Inventory.Triple table = Inventory.Triple.SHARED;
  private int group = -1;
  private @Nullable ListBuilder lists;
  private VertexBuilder patches = new VertexBuilder();
  private DeletionBuilder deletions = new DeletionBuilder();

  /** The row before, and how many edges its vertex's list has so far. */
  private byte[] last = new byte[0];

  private int place;
  private boolean isOwnTable;

  WriteChunks(LoadTask task) {
    super(task, LoadTask.TO_WRITE, 4 * Integer.BYTES);
    writer = requireNonNull(task.writer);
    replacements = task.base == null ? null : new Replacements(task);
  }

  @SuppressWarnings("EnumOrdinal") // A row lives only inside a job.
  static ByteSink start(
      Content content, int type, int table, int vertex, int neighbour, LoadTask task) {
    return task.row()
        .writeInt(content.ordinal() << TYPE_BITS | type)
        .writeInt(table)
        .writeInt(vertex)
        .writeInt(neighbour);
  }

  /** Sends a vertex of the base, which without a label is deleted. */
  static void sendVertex(
      int vertex, @Nullable String label, ByteSink payload, LoadTask task, Output out) {
    ByteSink row =
        start(label == null ? Content.DELETED_VERTEX : Content.PATCH, 0, 0, vertex, 0, task);
    if (label != null) {
      row.writeSized(label.getBytes(UTF_8)).write(payload.array(), 0, payload.size());
    }
    task.sendToWrite(vertex >>> PATCH_RANGE_BITS, out);
  }

  @Override
  void next(byte[] row, Output out) {
    ByteSource in = new ByteSource(row, 0);
    int head = in.readInt();
    int type = head & (1 << TYPE_BITS) - 1;
    int other = in.readInt();
    int vertex = in.readInt();
    int neighbour = in.readInt();
    boolean sameVertex = last.length > 0 && Embeddings.sameId(row, 0, last, 0);
    if (!sameVertex) {
      moveTo(CONTENTS[head >>> TYPE_BITS], type, other, vertex);
    }
    last = row;
    switch (content) {
      case OUT -> takeEdge(type, vertex, neighbour, row, in, out);
      case SHARED_OUT -> addOutgoing(in.readCount(), vertex, neighbour, in, out);
      case IN -> addIncoming(type, vertex, neighbour, in);
      case SHARED_IN -> addIncoming(in.readCount(), vertex, neighbour, in);
      case PATCH -> {
        String label = in.readString();
        requireNonNull(replacements).replaceVertex(vertex, label);
        patches.addPatch(vertex, label, in);
      }
      case DELETED_VERTEX -> {
        // Several steps may have deleted it.
        if (!sameVertex) {
          requireNonNull(replacements).replaceVertex(vertex, null);
          deletions.addVertex(vertex);
        }
      }
      case DELETED_EDGE -> deletions.addEdge(other, vertex, neighbour);
    }
    if ((lists != null && lists.isFull())
        || patches.isFull()
        || deletions.rows() >= ChunkWriter.MAX_EDGES) {
      end();
    }
  }

  /** Ends the open chunk, if a row of the next vertex cannot be in it. */
  private void moveTo(Content next, int type, int other, int vertex) {
    Inventory.Triple nextTable =
        switch (next) {
          case OUT -> new Inventory.Triple(numbering.tableOf(vertex), type, other);
          case IN -> new Inventory.Triple(other, type, numbering.tableOf(vertex));
          default -> Inventory.Triple.SHARED;
        };
    int nextGroup = next.compareTo(Content.PATCH) < 0 ? numbering.groupOf(vertex) : 0;
    if (next != content || !nextTable.equals(table) || nextGroup != group) {
      end();
      content = next;
      table = nextTable;
      group = nextGroup;
      isOwnTable = next == Content.OUT && ownTables().contains(table);
    }
    place = 0;
  }

  private Set<Inventory.Triple> ownTables() {
    ownTables =
        ownTables != null ? ownTables : OwnTables.choose(inventory, numbering, task.base != null);
    return ownTables;
  }

  private void takeEdge(int type, int source, int target, byte[] row, ByteSource in, Output out) {
    boolean deleted = in.readByte() != 0;
    if (replacements != null) {
      replacements.replaceEdge(source, target, Embeddings.readId(row, in.position()), out);
    }
    if (!deleted && isOwnTable) {
      addOutgoing(type, source, target, in, out);
    } else if (!deleted) {
      start(Content.SHARED_OUT, 0, 0, source, target, task)
          .writeVarLong(type)
          .write(row, in.position(), row.length - in.position());
      task.sendToWrite(group, out);
    }
  }

  private void addOutgoing(int type, int source, int target, ByteSource payload, Output out) {
    int own = place;
    listsFor(source, type).addOutgoing(source, target, payload);
    if (content == Content.OUT) {
      start(Content.IN, type, table.source(), target, source, task).writeInt(own);
      task.sendToWrite(numbering.groupOf(target) + type + table.source(), out);
    } else {
      start(Content.SHARED_IN, 0, 0, target, source, task).writeVarLong(type).writeInt(own);
      task.sendToWrite(numbering.groupOf(target), out);
    }
  }

  private void addIncoming(int type, int target, int source, ByteSource in) {
    listsFor(target, type).addIncoming(target, source, in.readInt());
  }

  /** Counts one more edge of a vertex, and gives where to add it. */
  private ListBuilder listsFor(int vertex, int type) {
    ListBuilder open = lists != null ? lists : new ListBuilder(vertex, place);
    lists = open;
    if (table.type() == Catalog.ANY) {
      open.addType(numbering.type(type));
    }
    if (++place < 0) {
      throw Errors.data(
          "In a store a vertex has at most "
              + Limits.text(Integer.MAX_VALUE)
              + " edges of one type");
    }
    return open;
  }

  @Override
  void end() {
    if (lists != null) {
      boolean outgoing = content == Content.OUT || content == Content.SHARED_OUT;
      inventory.edges.add(new Inventory.EdgeChunk(table, outgoing, lists.write(writer)));
      lists = null;
    } else if (patches.rows() > 0) {
      inventory.patches.add(patches.write(writer));
      patches = new VertexBuilder();
    } else if (deletions.rows() > 0) {
      (content == Content.DELETED_EDGE ? inventory.deletedEdges : inventory.deletedVertices)
          .add(deletions.write(writer));
      deletions = new DeletionBuilder();
    }
  }
}
