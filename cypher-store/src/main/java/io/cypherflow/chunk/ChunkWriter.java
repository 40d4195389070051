package io.cypherflow.chunk;

import io.cypherflow.files.Storage;
import io.cypherflow.stored.Chunk;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Thresholds;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.core.fs.Path;

/**
 * Writes chunks into the folder of one version. Each file has a random name, so a task that is run
 * again disturbs nothing.
 *
 * @param folder inside the store
 */
public record ChunkWriter(Path store, String folder) implements Serializable {
  /** A chunk ends at so many vertices, edges or bytes. */
  public static final int MAX_VERTICES = (int) Thresholds.lowered(1 << 17);

  public static final int MAX_EDGES = (int) Thresholds.lowered(1 << 20);
  public static final long MAX_BYTES = Thresholds.lowered(24 << 20);

  /** Its vertices get their numbers once all chunks are known. */
  public Chunk writeVertices(ElementBuilder vertices) {
    return write("vertices", vertices.finish(true), 0, 0, vertices.rows(), 0);
  }

  /** A chunk of vertices with other columns for some keys. Takes those for each of its rows. */
  public Chunk writePatched(ChunkReader old, Set<String> keys, ElementBuilder values) {
    List<ArrowColumn> columns = old.columnsWithout(keys);
    values.finish(true).stream()
        .filter(column -> !column.name().equals(ArrowColumn.ID))
        .forEach(columns::add);
    return write("vertices", columns, 0, 0, values.rows(), 0);
  }

  public Chunk writeHeads(ElementBuilder heads) {
    return write("heads", heads.finish(false), 0, 0, heads.rows(), 0);
  }

  /** Takes the source's and the target's id for each edge. */
  public Chunk writeDangling(ElementBuilder edges, ByteSink sources, ByteSink targets) {
    List<ArrowColumn> columns = edges.finish(false);
    columns.add(
        ArrowColumn.ids(ArrowColumn.SOURCE_ID, ByteBuffer.wrap(sources.toArray()), Map.of()));
    columns.add(
        ArrowColumn.ids(ArrowColumn.TARGET_ID, ByteBuffer.wrap(targets.toArray()), Map.of()));
    return write("dangling", columns, 0, 0, edges.rows(), 0);
  }

  Chunk write(String kind, List<ArrowColumn> columns, int first, int last, int rows, int skipped) {
    Cancellation.check();
    String name =
        folder
            + "/"
            + kind
            + "-"
            + HexFormat.of().toHexDigits(new SecureRandom().nextLong())
            + ".arrow";
    Path file = Storage.child(store, name);
    try (OutputStream out = Storage.create(file)) {
      ArrowWriter writer = new ArrowWriter(columns, out);
      int checksum = writer.write();
      return new Chunk(
          name, writer.size(), HexFormat.of().toHexDigits(checksum), first, last, rows, skipped);
    } catch (IOException e) {
      throw Errors.data("Cannot write " + Storage.name(file), e);
    }
  }
}
