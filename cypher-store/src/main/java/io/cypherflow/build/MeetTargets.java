package io.cypherflow.build;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Task;
import java.util.HashMap;
import java.util.Map;

/** The second pass, over what {@link MeetSources} sends. Its edges go on to {@link WriteLists}. */
final class MeetTargets extends MeetEnds {
  private final Map<Triple, long[]> connections = new HashMap<>();

  private record Triple(int source, int type, int target) {}

  MeetTargets(BulkLoader loader, Task task) {
    super(false, loader, task);
  }

  @Override
  void next(byte[] row, Output out) {
    if (row[Embeddings.ID_BYTES] == ScanPass.VERTEX) {
      arriveAt(row, new ByteSource(row, ScanPass.KEY_WIDTH).readInt());
      return;
    }
    ByteSource in = new ByteSource(row, ScanPass.KEY_WIDTH + Embeddings.ID_BYTES);
    int source = in.readInt();
    int type = in.readCount();
    int payload = in.position();
    if (!isAtVertex(row)) {
      putAside(
          numbering.type(type),
          ScanPass.readHashed(row, ScanPass.KEY_WIDTH),
          ScanPass.readHashed(row, 0),
          row,
          payload);
      return;
    }
    countEdge(numbering.type(type));
    int chunk = numbering.chunkOf(source);
    connections
        .computeIfAbsent(
            new Triple(numbering.tableOfChunk(chunk), type, table), unused -> new long[1])[0]++;
    if (loader.writer() != null) {
      outbox
          .row()
          .writeInt(type)
          .writeInt(table)
          .writeInt(source)
          .writeInt(vertex)
          .write(row, payload, row.length - payload);
      outbox.sendByList(chunk, type, table, out);
    }
  }

  @Override
  void end() {
    super.end();
    connections.forEach(
        (triple, count) ->
            inventory.tally.addConnections(
                numbering.label(triple.source),
                numbering.type(triple.type),
                numbering.label(triple.target),
                count[0]));
  }
}
