package io.cypherflow.build;

import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.ListBuilder;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Task;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import org.jspecify.annotations.Nullable;

/**
 * The last two passes. The first writes the outgoing lists, and sends each edge on with its place
 * there. The second writes the incoming lists. A row is all numbers:
 *
 * <pre>type, neighbour's table, vertex, neighbour, then the payload or the place</pre>
 */
final class WriteLists extends SortedPass {
  private final boolean outgoing;
  private final ChunkWriter writer;
  private @Nullable ListBuilder open;
  private int type = -1;
  private int otherTable;
  private int chunk;
  private int vertex;

  /** How many edges the vertex's list has so far. */
  private int place;

  WriteLists(boolean outgoing, ChunkWriter writer, int tasks, Task task) {
    super(4 * Integer.BYTES, tasks, task);
    this.outgoing = outgoing;
    this.writer = writer;
  }

  @Override
  void next(byte[] row, Output out) {
    ByteSource in = new ByteSource(row, 0);
    moveTo(in.readInt(), in.readInt(), in.readInt());
    int neighbour = in.readInt();
    ListBuilder lists = open == null ? new ListBuilder(vertex, place) : open;
    open = lists;
    if (outgoing) {
      lists.addOutgoing(vertex, neighbour, in);
      int table = numbering.tableOfChunk(chunk);
      outbox
          .row()
          .writeInt(type)
          .writeInt(table)
          .writeInt(neighbour)
          .writeInt(vertex)
          .writeInt(place);
      outbox.sendByList(numbering.chunkOf(neighbour), type, table, out);
    } else {
      lists.addIncoming(vertex, neighbour, in.readInt());
    }
    if (++place < 0) {
      throw Errors.data(
          "In a store a vertex has at most "
              + Limits.text(Integer.MAX_VALUE)
              + " edges of one type");
    } else if (lists.isFull()) {
      end();
    }
  }

  /** No chunk of edges spans two of vertices, whose lists two tasks may write. */
  private void moveTo(int nextType, int nextTable, int nextVertex) {
    boolean sameTable = nextType == type && nextTable == otherTable;
    if (!sameTable || nextVertex != vertex) {
      int nextChunk = numbering.chunkOf(nextVertex);
      if (!sameTable || nextChunk != chunk) {
        end();
      }
      type = nextType;
      otherTable = nextTable;
      chunk = nextChunk;
      vertex = nextVertex;
      place = 0;
    }
  }

  @Override
  void end() {
    if (open != null) {
      int table = numbering.tableOfChunk(chunk);
      inventory.edges.add(
          new Inventory.EdgeChunk(
              outgoing ? table : otherTable,
              type,
              outgoing ? otherTable : table,
              outgoing,
              open.write(writer)));
      open = null;
    }
  }
}
