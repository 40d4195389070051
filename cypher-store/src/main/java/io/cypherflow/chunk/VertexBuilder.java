package io.cypherflow.chunk;

import static java.util.Objects.requireNonNull;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.stored.Chunk;
import java.util.List;

/** Gathers a chunk of new vertices, or of patches, which also have their vertices' numbers. */
public final class VertexBuilder {
  private final ElementBuilder elements = new ElementBuilder();
  private final LabelColumn labels = new LabelColumn();
  private final GrowingBuffer numbers = new GrowingBuffer();
  private int first;
  private int last;

  public void add(String label, ByteSource payload) {
    labels.add(label);
    elements.add(payload);
  }

  /** They must come in the order of their numbers. */
  public void addPatch(int vertex, String label, ByteSource payload) {
    first = rows() == 0 ? vertex : first;
    last = vertex;
    numbers.addInt(vertex);
    add(label, payload);
  }

  public int rows() {
    return elements.rows();
  }

  public boolean isFull() {
    return rows() >= ChunkWriter.MAX_VERTICES || elements.bytes() >= ChunkWriter.MAX_BYTES;
  }

  /** New vertices get their numbers once all chunks are known. */
  public Chunk write(ChunkWriter writer) {
    List<String> own = requireNonNull(labels.labels());
    List<ArrowColumn> columns = elements.finish(writer.indexedKeys(own));
    labels.addTo(columns);
    if (numbers.size() > 0) {
      columns.add(ArrowColumn.ints(ArrowColumn.VERTEX, numbers.written()));
    }
    return writer.write(
        numbers.size() > 0 ? "patches" : "vertices", columns, first, last, rows(), 0, own);
  }
}
