package io.cypherflow.traversal;

import io.cypherflow.Vertex;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.ShuffleWriter;
import io.cypherflow.path.Trail;
import io.cypherflow.physical.Move;
import io.cypherflow.query.Variable;
import io.cypherflow.stored.IdHash;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Thresholds;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;

/**
 * Packs matches into blocks for the tasks that they are meant for. Any task can read any chunk, so
 * an address only says where that is cheapest. Once one task has had far more than its share, as
 * the owner of a hub does, its matches are split with the tasks after it.
 */
final class Sender {
  /** No task is overloaded before it has had so many matches from this one. */
  private static final long PATIENCE = Thresholds.lowered(100_000);

  private static final double MAX_SKEW = 1.25;

  private final Frame frame;
  private final int task;
  private final int tasks;
  private final ShuffleWriter blocks;
  private final PayloadCodec codec;
  private final PayloadCodec.Last[] lasts;
  private final IntSupplier address;
  private final long[] sent;
  private long total;

  Sender(Move.Send move, byte tag, Frame frame, int task) {
    this.frame = frame;
    this.task = task;
    this.tasks = move.tasks();
    blocks = new ShuffleWriter(tag, tasks);
    codec = new PayloadCodec(move.payload(), frame);
    lasts = new PayloadCodec.Last[tasks];
    Arrays.setAll(lasts, unused -> codec.new Last());
    sent = new long[tasks];
    address =
        move.to() == null
            ? this::inTurn
            : move.address() == Move.Send.Address.DIRECTORY
                ? directoryOf(move.to())
                : ownerOf(move.to());
  }

  private int inTurn() {
    return (int) ((task + total) % tasks);
  }

  private IntSupplier directoryOf(Variable vertex) {
    Evaluator value = frame.reading(List.of(vertex)).compile(vertex);
    return () ->
        value.evaluate() instanceof Vertex found
            ? IdHash.share(IdHash.of(found.id().high(), found.id().low()), tasks)
            : inTurn();
  }

  private IntSupplier ownerOf(Variable variable) {
    IntUnaryOperator owners = frame.store.owners(tasks);
    if (!variable.type().isElement()) {
      Trail trail = frame.trail(variable);
      return () -> owners.applyAsInt(trail.end());
    }
    int[] numbers = frame.numbers;
    int slot = frame.slot(variable);
    int vertex = slot + (variable.type().is(Kind.EDGE) ? Frame.SOURCE : 0);
    // Many matches in a row mostly go to one vertex.
    int[] last = {Frame.NULL, 0};
    return () -> {
      if (numbers[slot] == Frame.NULL) {
        return inTurn();
      } else if (numbers[vertex] != last[0]) {
        last[0] = numbers[vertex];
        last[1] = owners.applyAsInt(last[0]);
      }
      return last[1];
    };
  }

  boolean isOwner() {
    return address.getAsInt() == task;
  }

  void send(long count) {
    int to = address.getAsInt();
    while (sent[to] > PATIENCE && sent[to] * tasks > MAX_SKEW * total) {
      to = (to + 1) % tasks;
    }
    sent[to]++;
    total++;
    ByteSink block = blocks.to(to, frame.out);
    if (block.size() == ShuffleWriter.HEADER) {
      lasts[to].clear();
    }
    codec.write(count, lasts[to], block);
  }

  void finish(Output out) {
    blocks.sendAll(out);
  }
}
