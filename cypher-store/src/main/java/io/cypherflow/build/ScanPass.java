package io.cypherflow.build;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.Destination;
import io.cypherflow.chunk.ElementBuilder;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.ExactValues;
import io.cypherflow.epgm.Section;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.kernel.Output;
import io.cypherflow.query.Field;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.statistics.Tally;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.IdHash;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.ByteSink;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * Counts the elements that a task reads. New vertices and heads go straight into chunks. Edges go
 * on to meet their sources. The rows start with what they are sorted by:
 *
 * <pre>
 * hashed id, VERTEX, key of its part, its row there
 * hashed source's id, EDGE or DELETED_EDGE, hashed target's id, type, payload
 * hashed id, EDGE_ID, type
 * </pre>
 *
 * A vertex that the base has is patched or deleted, and goes straight to {@link WriteChunks}.
 */
final class ScanPass implements ElementHandler {
  static final int VERTEX = 0;
  static final int EDGE = 1;
  static final int DELETED_EDGE = 2;
  static final int EDGE_ID = 3;
  static final int KEY_WIDTH = Embeddings.ID_BYTES + 1;

  private final Section section;
  private final LoadTask task;
  private final Inventory inventory;
  private final boolean deletes;
  private final OpenChunks vertices;
  private final Map<String, ElementBuilder> heads = new HashMap<>();
  private final ByteSink payload = new ByteSink();
  private final byte[] entry = new byte[Embeddings.ID_ENTRY];
  private final byte[] defaultGraph;
  private long edges;

  ScanPass(Section section, LoadTask task, ElementId defaultGraph, boolean deletes) {
    this.section = section;
    this.task = task;
    this.inventory = task.inventory;
    this.deletes = deletes;
    this.vertices = new OpenChunks(task);
    this.defaultGraph = new ByteSink().writeId(defaultGraph).toArray();
  }

  @Override
  public void scan(ElementCursor element, Output out) {
    ElementId id = id(element, ElementCursor.Id.OWN);
    String label = element.label();
    boolean deleted = deletes && element.property(Field.Deleted.KEY) != null;
    if (deleted) {
      payload.clear().writeId(id);
    } else {
      read(element, id, label);
    }
    if (section == Section.EDGES) {
      addEdge(element, id, label, deleted, out);
    } else if (section == Section.HEADS) {
      addHead(label);
    } else {
      StoreView base = task.base;
      int number = base == null ? -1 : base.vertices().numberOf(id);
      if (number >= 0) {
        WriteChunks.sendVertex(number, deleted ? null : label, payload, task, out);
      } else if (!deleted) {
        addVertex(id, label, out);
      }
    }
  }

  /** Counts an element, and makes its payload. */
  private void read(ElementCursor element, ElementId id, String label) {
    boolean writes = task.writer != null;
    ElementBuilder.startPayload(
        payload.clear(),
        id,
        writes && element instanceof StoredCursor stored ? stored.graphs() : defaultGraph,
        element.ignoresKeyCase());
    inventory.ignoresKeyCase |= element.ignoresKeyCase();
    Tally.LabelTally counts =
        (section == Section.HEADS ? new Tally() : inventory.tally).of(section.kind(), label);
    counts.addElement(id.high(), id.low());
    ExactValues.forEach(
        element,
        (key, exact) -> {
          count(key, exact, counts);
          if (writes) {
            ElementBuilder.addToPayload(payload, key, exact);
          }
        });
  }

  static void count(String key, Object exact, Tally.LabelTally counts) {
    Object value = ExactValues.nearest(exact);
    if (value != null) {
      counts.addProperty(key, value);
    }
  }

  private ElementId id(ElementCursor element, ElementCursor.Id which) {
    element.writeId(which, entry, 0);
    return Embeddings.readId(entry, 1);
  }

  private static long writeHashed(ElementId id, ByteSink row) {
    long hash = IdHash.of(id.high(), id.low());
    row.writeLong(hash).writeInt(id.low());
    return hash;
  }

  static ElementId readHashed(byte[] row, int at) {
    ElementId hashed = Embeddings.readId(row, at);
    return IdHash.idOf(hashed.high(), hashed.low());
  }

  private void addEdge(ElementCursor edge, ElementId id, String type, boolean deleted, Output out) {
    inventory.types.add(type);
    edges++;
    byte[] name = type.getBytes(UTF_8);
    ByteSink row = task.row();
    long hash = writeHashed(id(edge, ElementCursor.Id.SOURCE), row);
    writeHashed(id(edge, ElementCursor.Id.TARGET), row.writeByte(deleted ? DELETED_EDGE : EDGE));
    row.writeSized(name).write(payload.array(), 0, payload.size());
    task.sendById(hash, out);
    if (task.loader.strict()) {
      hash = writeHashed(id, task.row());
      row.writeByte(EDGE_ID).writeSized(name);
      task.sendById(hash, out);
    }
  }

  private void addVertex(ElementId id, String label, Output out) {
    OpenChunks.Open part = vertices.of(label);
    ByteSink row = task.row();
    long hash = writeHashed(id, row);
    row.writeByte(VERTEX).writeLong(part.key).writeInt(part.rows);
    task.sendById(hash, out);
    vertices.add(part, payload);
  }

  private void addHead(String label) {
    ElementBuilder open = heads.computeIfAbsent(label, unused -> new ElementBuilder());
    open.add(new ByteSource(payload.toArray(), 0));
    if (open.rows() == ChunkWriter.MAX_VERTICES || open.bytes() >= ChunkWriter.MAX_BYTES) {
      writeHeads(label);
    }
  }

  private void writeHeads(String label) {
    Chunk chunk = requireNonNull(task.writer).writeHeads(requireNonNull(heads.remove(label)));
    inventory.heads.add(new Inventory.LabelledChunk(label, chunk));
  }

  @Override
  public void flush(Output out) {
    vertices.flush();
    List.copyOf(heads.keySet()).forEach(this::writeHeads);
    inventory.edgesRead.put(HexFormat.fromHexDigitsToLong(Destination.randomName()), edges);
    task.close(inventory.shared(), out);
  }
}
