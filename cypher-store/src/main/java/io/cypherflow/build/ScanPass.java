package io.cypherflow.build;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.ElementBuilder;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.epgm.ExactValues;
import io.cypherflow.epgm.Section;
import io.cypherflow.epgm.StoredCursor;
import io.cypherflow.kernel.Output;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.ElementHandler;
import io.cypherflow.statistics.Tally;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.IdHash;
import io.cypherflow.values.ByteSink;
import java.security.SecureRandom;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the elements that a task reads. Vertices and heads go straight into chunks, in the order
 * that they come in. Edges go on to meet their sources. The rows start with what they are sorted
 * by:
 *
 * <pre>
 * hashed id,          VERTEX,  key of its chunk, its row there
 * hashed source's id, EDGE,    hashed target's id, type, payload
 * hashed id,          EDGE_ID, type
 * </pre>
 */
final class ScanPass implements ElementHandler {
  static final int VERTEX = 0;
  static final int EDGE = 1;
  static final int EDGE_ID = 2;
  static final int KEY_WIDTH = Embeddings.ID_BYTES + 1;

  /** What the unfinished chunks of all labels may take together. */
  private static final long MAX_HELD = 2 * ChunkWriter.MAX_BYTES;

  private final Section section;
  private final BulkLoader loader;
  private final Inventory inventory = new Inventory();
  private final PassOutput outbox;
  private final Map<String, OpenChunk> open = new HashMap<>();
  private final ByteSink payload = new ByteSink();
  private final byte[] entry = new byte[Embeddings.ID_ENTRY];
  private final byte[] defaultGraph;
  private long held;

  private static final class OpenChunk {
    final long key = new SecureRandom().nextLong();
    final ElementBuilder elements = new ElementBuilder();
    int rows;
  }

  ScanPass(Section section, BulkLoader loader, ElementId defaultGraph) {
    this.section = section;
    this.loader = loader;
    this.outbox = new PassOutput(loader.tasks());
    this.defaultGraph = new ByteSink().writeId(defaultGraph).toArray();
  }

  @Override
  public void scan(ElementCursor element, Output out) {
    ElementId id = id(element, ElementCursor.Id.OWN);
    String label = element.label();
    boolean writes = loader.writer() != null;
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
          Object value = ExactValues.nearest(exact);
          if (value != null) {
            counts.addProperty(key, value);
          }
          if (writes) {
            ElementBuilder.addToPayload(payload, key, exact);
          }
        });
    if (section == Section.EDGES) {
      addEdge(element, id, label, out);
    } else {
      addToChunk(id, label, out);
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

  private void addEdge(ElementCursor edge, ElementId id, String type, Output out) {
    inventory.types.add(type);
    byte[] name = type.getBytes(UTF_8);
    ByteSink row = outbox.row();
    long hash = writeHashed(id(edge, ElementCursor.Id.SOURCE), row);
    writeHashed(id(edge, ElementCursor.Id.TARGET), row.writeByte(EDGE));
    row.writeSized(name).write(payload.array(), 0, payload.size());
    outbox.sendById(hash, out);
    if (loader.strict()) {
      hash = writeHashed(id, outbox.row());
      row.writeByte(EDGE_ID).writeSized(name);
      outbox.sendById(hash, out);
    }
  }

  private void addToChunk(ElementId id, String label, Output out) {
    OpenChunk chunk = open.computeIfAbsent(label, unused -> new OpenChunk());
    if (section == Section.VERTICES) {
      sendVertex(id, chunk.key, chunk.rows, outbox, out);
    }
    chunk.rows++;
    if (loader.writer() != null) {
      held -= chunk.elements.bytes();
      chunk.elements.add(new ByteSource(payload.toArray(), 0));
      held += chunk.elements.bytes();
    }
    if (chunk.rows == ChunkWriter.MAX_VERTICES || chunk.elements.bytes() >= ChunkWriter.MAX_BYTES) {
      close(label);
    }
    while (held > MAX_HELD) {
      close(
          Collections.max(
                  open.entrySet(), Comparator.comparingLong(it -> it.getValue().elements.bytes()))
              .getKey());
    }
  }

  static void sendVertex(ElementId id, long chunk, int place, PassOutput outbox, Output out) {
    ByteSink row = outbox.row();
    long hash = writeHashed(id, row);
    row.writeByte(VERTEX).writeLong(chunk).writeInt(place);
    outbox.sendById(hash, out);
  }

  private void close(String label) {
    OpenChunk full = requireNonNull(open.remove(label));
    held -= full.elements.bytes();
    ChunkWriter writer = loader.writer();
    if (writer != null && section == Section.HEADS) {
      inventory.heads.add(new Inventory.LabelledChunk(label, writer.writeHeads(full.elements)));
    } else {
      Chunk chunk =
          writer == null
              ? new Chunk("", 0, "", 0, 0, full.rows, 0)
              : writer.writeVertices(full.elements);
      inventory.vertices.put(full.key, new Inventory.LabelledChunk(label, chunk));
    }
  }

  @Override
  public void flush(Output out) {
    List.copyOf(open.keySet()).forEach(this::close);
    outbox.close(inventory, true, out);
  }
}
