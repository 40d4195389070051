package io.cypherflow.traversal;

import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.path.Trail;
import io.cypherflow.path.Walks;
import io.cypherflow.physical.Move;
import io.cypherflow.query.Expressions;
import io.cypherflow.stored.LabelFilter;
import io.cypherflow.table.SparseInts;
import io.cypherflow.values.Counts;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the kernel for each move.
 *
 * @param endings gets what passes on the rows that are held back
 * @param next what the kernel runs for each of its matches
 * @param stopsAtFirst whether it only matters if there is one
 */
record MoverFactory(Frame frame, int task, List<Runnable> endings, Mover next, boolean stopsAtFirst)
    implements Move.Visitor<Mover> {
  /** How many vertices' counts are remembered at a time. */
  private static final int REMEMBERED = 1 << 17;

  Mover chain(List<Move> moves) {
    Mover first = next;
    Batching batching = new Batching(moves);
    Deque<BatchedMover> waiting = new ArrayDeque<>();
    for (int i = moves.size() - 1; i >= 0; i--) {
      BatchedMover batched = stopsAtFirst ? null : batched(batching, i, first);
      if (batched != null) {
        waiting.push(batched);
      }
      first = batched != null ? batched : moves.get(i).accept(before(first, stopsAtFirst));
      if (Batching.isSource(moves.get(i)) && !waiting.isEmpty()) {
        first = flushing(first, List.copyOf(waiting));
        waiting.clear();
      }
    }
    return first;
  }

  /** Null if a move must take its matches one by one. */
  private @Nullable BatchedMover batched(Batching batching, int place, Mover then) {
    Move move = batching.moves().get(place);
    Move.Follow hop = Batching.plainHop(move);
    if (!batching.mayWaitAt(place)) {
      return null;
    } else if (move instanceof Move.Check check) {
      return new BatchedCheck(check.predicate(), frame, batching.neededAt(place), then);
    }
    return hop == null || !batching.listsFrom(place)
        ? null
        : new BatchedFollower(
            hop,
            move instanceof Move.Nested,
            frame,
            batching.neededAt(place),
            batching.neededAt(place + 1),
            then);
  }

  private static Mover flushing(Mover source, List<BatchedMover> waiting) {
    return () -> {
      long count = source.run();
      for (BatchedMover move : waiting) {
        count = Counts.add(count, move.flush());
      }
      return count;
    };
  }

  private MoverFactory before(Mover other, boolean firstIsEnough) {
    return new MoverFactory(frame, task, endings, other, firstIsEnough);
  }

  @Override
  public Mover visit(Move.Start move) {
    return new Starter(move, frame, next);
  }

  @Override
  public Mover visit(Move.Seek move) {
    return new Seeker(move, frame, next);
  }

  @Override
  public Mover visit(Move.Locate move) {
    int slot = frame.slot(move.vertex());
    Evaluator vertex = frame.reading(move.reads()).compile(move.vertex());
    // Behind an UNWIND or a join, many rows in turn have the same vertex.
    return new Mover() {
      private @Nullable ElementId last;
      private int number = Frame.NULL;

      @Override
      public long run() {
        ElementId id = vertex.evaluate() instanceof Vertex found ? found.id() : null;
        if (!Objects.equals(id, last)) {
          number = id == null ? Frame.NULL : frame.store.vertices().numberOf(id);
          last = id;
        }
        frame.numbers[slot] = number;
        return next.run();
      }
    };
  }

  @Override
  public Mover visit(Move.HasLabels move) {
    int[] numbers = frame.numbers;
    int slot = frame.slot(move.vertex());
    if (move.labels().isAny()) {
      return () -> numbers[slot] == Frame.NULL ? 0 : next.run();
    }
    LabelFilter labels = frame.store.vertices().filter(move.labels());
    return () -> numbers[slot] != Frame.NULL && labels.test(numbers[slot]) ? next.run() : 0;
  }

  @Override
  public Mover visit(Move.Check move) {
    BooleanSupplier test = frame.test(move.predicate());
    if (!frame.isOfRow(move.reads()) || Expressions.isRandom(move.predicate())) {
      return () -> test.getAsBoolean() ? next.run() : 0;
    }
    // All matches of one input row get the same answer.
    return new Mover() {
      private byte @Nullable [] tested;
      private boolean holds;

      @Override
      @SuppressWarnings({"ReferenceEquality", "ArrayEquals"})
      public long run() {
        if (tested != frame.row) {
          holds = test.getAsBoolean();
          tested = frame.row;
        }
        return holds ? next.run() : 0;
      }
    };
  }

  @Override
  public Mover visit(Move.Follow move) {
    return new Follower(move, frame, next, stopsAtFirst);
  }

  @Override
  public Mover visit(Move.Walk move) {
    return new PathMover(
        move,
        frame,
        move.away() == null ? null : sender(move.away(), Walks.ACTIVE),
        next,
        stopsAtFirst);
  }

  @Override
  public Mover visit(Move.Nested move) {
    if (move.use() == Move.Nested.Use.OPTIONAL) {
      return optional(move);
    }
    boolean tests =
        move.use() == Move.Nested.Use.EXISTS || move.use() == Move.Nested.Use.NOT_EXISTS;
    Mover plain = before(Mover.END, tests || stopsAtFirst).chain(move.moves());
    Mover inner = move.key() == null ? plain : remembering(plain, frame.slot(move.key()));
    if (tests) {
      return move.use() == Move.Nested.Use.EXISTS
          ? () -> inner.run() > 0 ? next.run() : 0
          : new Negation(inner, next);
    }
    long least = move.use() == Move.Nested.Use.COUNT_OPTIONAL ? 1 : 0;
    return () -> {
      long count = Math.max(least, inner.run());
      return count == 0 ? 0 : Counts.multiply(count, next.run());
    };
  }

  private Mover optional(Move.Nested move) {
    boolean[] matched = {false};
    Mover inner =
        before(
                () -> {
                  matched[0] = true;
                  return next.run();
                },
                stopsAtFirst)
            .chain(move.moves());
    int[] slots =
        move.binds().stream().filter(it -> it.type().isElement()).mapToInt(frame::slot).toArray();
    Trail[] trails =
        move.binds().stream()
            .filter(it -> !it.type().isElement())
            .map(frame::trail)
            .toArray(Trail[]::new);
    return () -> {
      matched[0] = false;
      long count = inner.run();
      if (matched[0]) {
        return count;
      }
      for (int slot : slots) {
        frame.numbers[slot] = Frame.NULL;
      }
      for (Trail trail : trails) {
        trail.startAt(Frame.NULL);
      }
      return next.run();
    };
  }

  /** A vertex pushes out the one before it that has the same last bits. */
  private Mover remembering(Mover counter, int slot) {
    SparseInts known = new SparseInts(frame.memory);
    return () -> {
      int vertex = frame.numbers[slot];
      int at = 4 * (vertex & (REMEMBERED - 1));
      if (known.get(at) != vertex + 2) {
        long count = counter.run();
        known.set(at, vertex + 2);
        known.set(at + 1, (int) (count >>> Integer.SIZE));
        known.set(at + 2, (int) count);
      }
      return (long) known.get(at + 1) << Integer.SIZE | Integer.toUnsignedLong(known.get(at + 2));
    };
  }

  @Override
  public Mover visit(Move.Receive move) {
    return new PayloadCodec(move.payload(), frame).reader(next);
  }

  private Sender sender(Move.Send move, byte tag) {
    Sender sender = new Sender(move, tag, frame, task);
    endings.add(() -> sender.finish(frame.out));
    return sender;
  }

  @Override
  public Mover visit(Move.Send move) {
    Sender sender = sender(move, Walks.SETTLED);
    return () -> {
      long count = Counts.multiply(frame.weight, next.run());
      if (count > 0) {
        sender.send(count);
      }
      return count;
    };
  }

  @Override
  public Mover visit(Move.Emit move) {
    Emitter emitter = new Emitter(move, frame, next);
    endings.add(emitter::finish);
    return emitter;
  }
}
