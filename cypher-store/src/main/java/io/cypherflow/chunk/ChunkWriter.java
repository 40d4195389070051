package io.cypherflow.chunk;

import static java.util.Objects.requireNonNull;

import io.cypherflow.files.Storage;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Constraint;
import io.cypherflow.values.Thresholds;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Writes the chunks of one task. Each file has a random name, so a task that is run again disturbs
 * nothing.
 *
 * @param held gets the files of a destination that is in memory
 */
public record ChunkWriter(Destination destination, Map<String, byte[]> held) {
  /** A chunk ends at so many vertices, edges or bytes. */
  public static final int MAX_VERTICES = (int) Thresholds.lowered(1 << 17);

  public static final int MAX_EDGES = (int) Thresholds.lowered(1 << 20);
  public static final long MAX_BYTES = Thresholds.lowered(24 << 20);

  /** The keys that must have an index in a chunk of vertices with these EPGM labels. */
  public Set<String> indexedKeys(List<String> labels) {
    Set<String> keys = new TreeSet<>();
    for (Constraint constraint : destination.constraints()) {
      if (labels.stream().anyMatch(constraint::indexes)) {
        keys.addAll(constraint.keys());
      }
    }
    return keys;
  }

  /**
   * A chunk of vertices or patches with the indexes that it lacks. Its columns are copied as bytes.
   */
  public Chunk writeIndexed(Chunk old, ChunkReader file, Set<String> keys) {
    return write(
        "indexed", file.withIndexes(keys), old.first(), old.last(), old.rows(), 0, old.labels());
  }

  public Chunk writeHeads(ElementBuilder heads) {
    return write("heads", heads.finish(null), 0, 0, heads.rows(), 0, null);
  }

  /** Takes the source's and the target's id for each edge. */
  public Chunk writeDangling(ElementBuilder edges, ByteSink sources, ByteSink targets) {
    List<ArrowColumn> columns = edges.finish(null);
    columns.add(
        ArrowColumn.ids(ArrowColumn.SOURCE_ID, ByteBuffer.wrap(sources.toArray()), Map.of()));
    columns.add(
        ArrowColumn.ids(ArrowColumn.TARGET_ID, ByteBuffer.wrap(targets.toArray()), Map.of()));
    return write("dangling", columns, 0, 0, edges.rows(), 0, null);
  }

  Chunk write(
      String kind,
      List<ArrowColumn> columns,
      int first,
      int last,
      int rows,
      int skipped,
      @Nullable List<String> labels) {
    Cancellation.check();
    String name = destination.folder() + "/" + kind + "-" + Destination.randomName() + ".arrow";
    Path root = destination.root();
    Path file = root == null ? null : Storage.child(root, name);
    try (OutputStream out =
        file == null
            ? new ByteArrayOutputStream()
            : destination.durable() ? Storage.create(file) : Storage.createScratch(file)) {
      ArrowWriter writer = new ArrowWriter(columns, out);
      String checksum = HexFormat.of().toHexDigits(writer.write());
      if (out instanceof ByteArrayOutputStream memory) {
        held.put(name, memory.toByteArray());
      }
      return new Chunk(name, writer.size(), checksum, first, last, rows, skipped, labels);
    } catch (IOException e) {
      throw Storage.cannotWrite(requireNonNull(file), e);
    }
  }
}
