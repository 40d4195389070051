package io.cypherflow.build;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.ElementBuilder;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Brings each vertex together with the edges that have it at one end. Its number then stands for
 * it, and its degrees are counted. An edge that meets no vertex is put aside.
 */
abstract class MeetEnds extends SortedPass {

  private final boolean atSource;
  private final Map<String, Long> degrees = new HashMap<>();
  private final Map<String, Dangling> dangling = new HashMap<>();
  private long danglingBytes;

  /** The row of the last vertex. */
  private byte @Nullable [] vertexRow;

  int vertex;
  int table;
  String label = "";

  private record Dangling(ElementBuilder edges, ByteSink sources, ByteSink targets) {}

  MeetEnds(boolean atSource, LoadTask task) {
    super(task, LoadTask.ROWS, ScanPass.KEY_WIDTH);
    this.atSource = atSource;
  }

  /**
   * Whether the vertex that an edge's row starts with is new, or in the base. It is then at that.
   */
  final boolean meetsVertex(byte[] row) {
    StoreView base = task.base;
    if (base == null || isAtVertex(row)) {
      return isAtVertex(row);
    }
    int number = base.vertices().numberOf(ScanPass.readHashed(row, 0));
    if (number >= 0) {
      arriveAt(row, number);
    }
    return number >= 0;
  }

  /** Whether the row starts with the last vertex's id. */
  final boolean isAtVertex(byte[] row) {
    return vertexRow != null && Embeddings.sameId(row, 0, vertexRow, 0);
  }

  final void arriveAt(byte[] row, int number) {
    leaveVertex();
    vertexRow = row;
    vertex = number;
    table = numbering.tableOf(number);
    label = numbering.labelOf(number);
  }

  void leaveVertex() {
    if (!degrees.isEmpty()) {
      inventory.tally.addDegrees(atSource, label, degrees);
      degrees.clear();
    }
  }

  final void countEdge(String type, byte[] row) {
    if (row[Embeddings.ID_BYTES] == ScanPass.EDGE) {
      degrees.merge(type, 1L, Long::sum);
    }
  }

  final void putAside(String type, ElementId source, ElementId target, byte[] row, int payload) {
    if (row[Embeddings.ID_BYTES] == ScanPass.DELETED_EDGE) {
      // The base has no edge without this end.
      return;
    } else if (!task.loader.keepsDangling()) {
      inventory.unmatched.merge(type, 1L, Long::sum);
      inventory.tally.of(Kind.EDGE, type).removeElement();
      return;
    }
    inventory.faults.merge(
        atSource ? "source" : "target",
        new Inventory.Fault(1, type + " edge " + Embeddings.readId(row, payload)),
        Inventory.Fault::and);
    if (task.writer != null) {
      Dangling open =
          dangling.computeIfAbsent(
              type, unused -> new Dangling(new ElementBuilder(), new ByteSink(), new ByteSink()));
      danglingBytes -= open.edges.bytes();
      open.edges.add(new ByteSource(row, payload));
      danglingBytes += open.edges.bytes() + 2 * Embeddings.ID_BYTES;
      open.sources.writeId(source);
      open.targets.writeId(target);
      if (danglingBytes >= ChunkWriter.MAX_BYTES) {
        writeDangling();
      }
    }
  }

  private void writeDangling() {
    dangling.forEach(
        (type, it) ->
            inventory.dangling.add(
                new Inventory.LabelledChunk(
                    type,
                    requireNonNull(task.writer).writeDangling(it.edges, it.sources, it.targets))));
    dangling.clear();
    danglingBytes = 0;
  }

  @Override
  void end() {
    leaveVertex();
    writeDangling();
  }
}
