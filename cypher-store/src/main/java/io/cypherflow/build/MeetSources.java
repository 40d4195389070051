package io.cypherflow.build;

import io.cypherflow.CypherException;
import io.cypherflow.chunk.ChunkWriter;
import io.cypherflow.chunk.DirectoryBuilder;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Output;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Errors;
import org.jspecify.annotations.Nullable;

/**
 * The first pass, over what {@link ScanPass} sends. It also finds repeated ids, and writes the
 * directory.
 *
 * <pre>
 * hashed id,          VERTEX, its number
 * hashed target's id, EDGE or DELETED_EDGE, hashed source's id, source's number, type's number, payload
 * </pre>
 */
final class MeetSources extends MeetEnds {
  private final @Nullable DirectoryBuilder directory;
  private byte @Nullable [] lastEdgeId;

  MeetSources(LoadTask task) {
    super(true, task);
    ChunkWriter writer = task.writer;
    directory = writer == null ? null : new DirectoryBuilder(writer, inventory.directory::add);
  }

  @Override
  void next(byte[] row, Output out) {
    ByteSource in = new ByteSource(row, ScanPass.KEY_WIDTH);
    switch (row[Embeddings.ID_BYTES]) {
      case ScanPass.VERTEX -> addVertex(row, numbering.firstOf(in.readLong()) + in.readInt(), out);
      case ScanPass.EDGE, ScanPass.DELETED_EDGE -> addEdge(row, out);
      default -> {
        if (lastEdgeId != null && Embeddings.sameId(row, 0, lastEdgeId, 0)) {
          throw repeated(
              "edges",
              row,
              new ByteSource(lastEdgeId, ScanPass.KEY_WIDTH).readString(),
              in.readString());
        }
        lastEdgeId = row;
      }
    }
  }

  private void addVertex(byte[] row, int number, Output out) {
    if (isAtVertex(row)) {
      if (task.loader.strict()) {
        throw repeated("vertices", row, label, numbering.labelOf(number));
      }
      return;
    }
    arriveAt(row, number);
    if (directory != null) {
      directory.add(ScanPass.readHashed(row, 0), number);
    }
    task.row().write(row, 0, ScanPass.KEY_WIDTH).writeInt(number);
    task.sendById((long) ByteSink.LONGS.get(row, 0), out);
  }

  private static CypherException repeated(
      String elements, byte[] row, String label, String otherLabel) {
    return Errors.data(
        "Two "
            + elements
            + " have the id "
            + ScanPass.readHashed(row, 0)
            + ", with the labels `"
            + label
            + "` and `"
            + otherLabel
            + "`. Queries would repeat their matches. Remove one, or a file that is there twice.");
  }

  private void addEdge(byte[] row, Output out) {
    int target = ScanPass.KEY_WIDTH;
    ByteSource in = new ByteSource(row, target + Embeddings.ID_BYTES);
    String type = in.readString();
    int payload = in.position();
    if (!meetsVertex(row)) {
      putAside(type, ScanPass.readHashed(row, 0), ScanPass.readHashed(row, target), row, payload);
      return;
    }
    countEdge(type, row);
    task.row()
        .write(row, target, Embeddings.ID_BYTES)
        .writeByte(row[Embeddings.ID_BYTES])
        .write(row, 0, Embeddings.ID_BYTES)
        .writeInt(vertex)
        .writeVarLong(numbering.type(type))
        .write(row, payload, row.length - payload);
    task.sendById((long) ByteSink.LONGS.get(row, target), out);
  }

  @Override
  void end() {
    super.end();
    if (directory != null) {
      directory.flush();
    }
  }
}
