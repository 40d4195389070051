package io.cypherflow.build;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.kernel.Output;
import java.util.HashMap;
import java.util.Map;

/** The second pass, over what {@link MeetSources} sends. Its edges go on to {@link WriteChunks}. */
final class MeetTargets extends MeetEnds {
  private final Map<Connection, long[]> connections = new HashMap<>();

  private record Connection(String source, Inventory.Triple tables, String target) {}

  MeetTargets(LoadTask task) {
    super(false, task);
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
    if (!meetsVertex(row)) {
      putAside(
          numbering.type(type),
          ScanPass.readHashed(row, ScanPass.KEY_WIDTH),
          ScanPass.readHashed(row, 0),
          row,
          payload);
      return;
    }
    countEdge(numbering.type(type), row);
    boolean deleted = row[Embeddings.ID_BYTES] == ScanPass.DELETED_EDGE;
    if (!deleted) {
      Inventory.Triple tables = new Inventory.Triple(numbering.tableOf(source), type, table);
      connections
          .computeIfAbsent(
              new Connection(numbering.labelOf(source), tables, label), unused -> new long[1])[0]++;
    }
    if (task.writer != null) {
      WriteChunks.start(WriteChunks.Content.OUT, type, table, source, vertex, task)
          .writeByte(deleted ? 1 : 0)
          .write(row, payload, row.length - payload);
      task.sendToWrite(numbering.groupOf(source) + type + table, out);
    }
  }

  @Override
  void end() {
    super.end();
    Map<Inventory.Triple, Long> triples = new HashMap<>();
    connections.forEach(
        (it, count) -> {
          inventory.tally.addConnections(
              it.source, numbering.type(it.tables.type()), it.target, count[0]);
          triples.merge(it.tables, count[0], Long::sum);
        });
    inventory.triples.put(task.number, triples);
  }

  @Override
  Inventory news() {
    Inventory news = task.number == 0 ? inventory.shared() : new Inventory();
    news.triples.putAll(inventory.triples);
    return news;
  }
}
