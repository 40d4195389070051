package io.cypherflow.traversal;

import io.cypherflow.CypherException;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.physical.Move;
import io.cypherflow.stored.Chunk;
import io.cypherflow.stored.ChunkData;
import io.cypherflow.stored.LabelFilter;
import io.cypherflow.stored.StoredVertices;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Counts;
import java.util.List;

/** Looks the vertices up that have a value of the match so far in one property. */
final class Seeker implements Mover {
  private final Frame frame;
  private final Mover next;
  private final int slot;
  private final Evaluator value;
  private final LabelFilter labels;
  private final ChunkData.Index index;
  private long count;

  Seeker(Move.Seek move, Frame frame, Mover next) {
    this.frame = frame;
    this.next = next;
    slot = frame.slot(move.vertex());
    value = frame.reading(move.reads()).compile(move.value());
    labels = frame.store.vertices().filter(move.labels());
    index = frame.store.vertices().index(move.key(), labels);
  }

  @Override
  public long run() {
    Cancellation.check();
    count = 0;
    Object wanted;
    try {
      wanted = value.evaluate();
    } catch (CypherException e) {
      // The predicate raises it, and only if the rest of the pattern has a match.
      takeAll();
      return count;
    }
    if (wanted != null) {
      index.find(wanted, this::take);
    }
    return count;
  }

  private void take(int vertex) {
    frame.numbers[slot] = vertex;
    count = Counts.add(count, next.run());
  }

  private void takeAll() {
    StoredVertices vertices = frame.store.vertices();
    for (int chunk = 0; chunk < vertices.chunks().size(); chunk++) {
      Chunk range = vertices.chunks().get(chunk);
      vertices.select(chunk, 0, range.rows(), labels, List.of()).stream()
          .forEach(row -> take(range.first() + row));
    }
  }
}
