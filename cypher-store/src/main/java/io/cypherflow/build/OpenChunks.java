package io.cypherflow.build;

import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.Destination;
import io.cypherflow.chunk.VertexBuilder;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Thresholds;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Holds the vertices that one task has read, by their labels, until they are written. A label gets
 * chunks of its own if it fills them, or if there are few labels. The others are written together.
 */
final class OpenChunks {
  /** What all of them may take together. */
  private static final long MAX_HELD = 2 * ChunkWriter.MAX_BYTES;

  private static final long FEW_LABELS = Thresholds.lowered(16);

  private final LoadTask task;
  private final Map<String, Open> open = new TreeMap<>();
  private long held;

  /** The vertices of one {@link Inventory.Part}. */
  static final class Open {
    final long key = HexFormat.fromHexDigitsToLong(Destination.randomName());
    int rows;
    private final String label;
    private final List<byte[]> payloads = new ArrayList<>();
    private long bytes;

    private Open(String label) {
      this.label = label;
    }
  }

  OpenChunks(LoadTask task) {
    this.task = task;
  }

  /** Where the next vertex with a label goes. */
  Open of(String label) {
    return open.computeIfAbsent(label, Open::new);
  }

  void add(Open part, ByteSink payload) {
    part.rows++;
    if (task.writer != null) {
      part.payloads.add(payload.toArray());
      part.bytes += payload.size();
      held += payload.size();
    }
    if (part.rows == ChunkWriter.MAX_VERTICES || part.bytes >= ChunkWriter.MAX_BYTES) {
      write(List.of(part));
    }
    while (held > MAX_HELD) {
      Open largest = largestFirst().get(0);
      if (open.size() <= FEW_LABELS || largest.bytes >= MAX_HELD / 8) {
        write(List.of(largest));
      } else {
        writeTogether();
      }
    }
  }

  private List<Open> largestFirst() {
    return open.values().stream()
        .sorted(Comparator.<Open>comparingLong(it -> it.bytes).reversed())
        .toList();
  }

  void flush() {
    largestFirst().stream().limit(FEW_LABELS).forEach(part -> write(List.of(part)));
    writeTogether();
  }

  private void writeTogether() {
    List<Open> parts = new ArrayList<>();
    long rows = 0;
    for (Open part : List.copyOf(open.values())) {
      if (rows + part.rows > ChunkWriter.MAX_VERTICES) {
        write(parts);
        parts.clear();
        rows = 0;
      }
      parts.add(part);
      rows += part.rows;
    }
    if (!parts.isEmpty()) {
      write(parts);
    }
  }

  private void write(List<Open> parts) {
    VertexBuilder vertices = new VertexBuilder();
    int rows = 0;
    for (Open part : parts) {
      open.remove(part.label);
      held -= part.bytes;
      rows += part.rows;
      part.payloads.forEach(payload -> vertices.add(part.label, new ByteSource(payload, 0)));
      part.payloads.clear();
    }
    ChunkWriter writer = task.writer;
    task.inventory.vertices.put(
        parts.get(0).key,
        new Inventory.VertexChunk(
            writer == null ? new Chunk("", 0, "", 0, 0, rows, 0, null) : vertices.write(writer),
            parts.stream().map(it -> new Inventory.Part(it.key, it.label, it.rows)).toList()));
  }
}
