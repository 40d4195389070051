package io.cypherflow.chunk;

import io.cypherflow.stored.Chunk;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;

/** Gathers a chunk of deleted vertices or of deleted edges, which must come in order. */
public final class DeletionBuilder {
  private final GrowingBuffer lists = new GrowingBuffer();
  private final GrowingBuffer vertices = new GrowingBuffer();
  private final GrowingBuffer places = new GrowingBuffer();

  public void addVertex(int vertex) {
    vertices.addInt(vertex);
  }

  /** Takes the {@code NeighbourLists.number} of an edge's lists, and where it is in those. */
  public void addEdge(int list, int vertex, int place) {
    lists.addInt(list);
    vertices.addInt(vertex);
    places.addInt(place);
  }

  public int rows() {
    return vertices.size() / Integer.BYTES;
  }

  public Chunk write(ChunkWriter writer) {
    List<ArrowColumn> columns = new ArrayList<>();
    columns.add(ArrowColumn.ints(ArrowColumn.VERTEX, vertices.written()));
    if (lists.size() > 0) {
      columns.add(ArrowColumn.ints(ArrowColumn.LIST, lists.written()));
      columns.add(ArrowColumn.ints(ArrowColumn.PLACE, places.written()));
    }
    IntBuffer range = (lists.size() > 0 ? lists : vertices).written().asIntBuffer();
    return writer.write("deleted", columns, range.get(0), range.get(rows() - 1), rows(), 0, null);
  }
}
