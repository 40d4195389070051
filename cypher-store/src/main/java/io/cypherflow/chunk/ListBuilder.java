package io.cypherflow.chunk;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.stored.Chunk;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Gathers one chunk of sorted edges, as a list for each vertex. */
public final class ListBuilder {
  /** Vertices without edges get an empty list, unless they are so many times those with one. */
  private static final int MAX_SPARSITY = 8;

  private final GrowingBuffer vertices = new GrowingBuffer();
  private final GrowingBuffer offsets = new GrowingBuffer();
  private final GrowingBuffer neighbours = new GrowingBuffer();
  private final GrowingBuffer places = new GrowingBuffer();
  private final ElementBuilder elements = new ElementBuilder();
  private final LabelColumn types = new LabelColumn();
  private final int first;
  private final int skipped;
  private int last = -1;
  private int edges;

  /** Takes the first vertex, and how many of its edges the chunks before have. */
  public ListBuilder(int first, int skipped) {
    this.first = first;
    this.skipped = skipped;
  }

  public void addOutgoing(int source, int target, ByteSource payload) {
    add(source, target);
    elements.add(payload);
  }

  public void addIncoming(int target, int source, int place) {
    add(target, source);
    places.addInt(place);
  }

  /** In the table that types share, call it for each edge. */
  public void addType(String type) {
    types.add(type);
  }

  private void add(int vertex, int neighbour) {
    if (vertex != last) {
      vertices.addInt(vertex);
      offsets.addInt(edges);
      last = vertex;
    }
    neighbours.addInt(neighbour);
    edges++;
  }

  public boolean isFull() {
    return edges >= ChunkWriter.MAX_EDGES || elements.bytes() >= ChunkWriter.MAX_BYTES;
  }

  public Chunk write(ChunkWriter writer) {
    boolean outgoing = elements.rows() > 0;
    List<ArrowColumn> fields =
        new ArrayList<>(List.of(ArrowColumn.ints(ArrowColumn.NEIGHBOUR, neighbours.written())));
    fields.addAll(
        outgoing
            ? elements.finish(null)
            : List.of(ArrowColumn.ints(ArrowColumn.PLACE, places.written())));
    types.addTo(fields);
    offsets.addInt(edges);
    boolean sparse = last - first >= (long) MAX_SPARSITY * vertices.size() / Integer.BYTES;
    List<ArrowColumn> columns =
        sparse
            ? List.of(
                ArrowColumn.ints(ArrowColumn.VERTEX, vertices.written()),
                ArrowColumn.lists(offsets.written(), fields))
            : List.of(ArrowColumn.lists(offsetsOfAll(), fields));
    return writer.write(
        outgoing ? "out" : "in", columns, first, last, edges, skipped, types.labels());
  }

  private ByteBuffer offsetsOfAll() {
    ByteBuffer owners = vertices.written();
    ByteBuffer starts = offsets.written();
    GrowingBuffer all = new GrowingBuffer();
    for (int vertex = first, at = 0; vertex <= last; vertex++) {
      all.addInt(starts.getInt(at));
      at += owners.getInt(at) == vertex ? Integer.BYTES : 0;
    }
    all.addInt(edges);
    return all.written();
  }
}
