package io.cypherflow.algorithms;

import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import io.cypherflow.values.Cancellation;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * All workers first trim the vertices that lack a way in or out, which are components by
 * themselves. One worker then runs Tarjan's search on the rest, since a parallel search needs a
 * round for each step of the longest cycle. A component is named by its least vertex.
 */
record StrongComponents() implements Algorithm {
  private static final long KEPT = 1;

  @Override
  public Step start(Worker worker, Topology graph) {
    int size = graph.size();
    BitSet leaves = withArcs(worker, graph, Direction.OUT);
    BitSet arrives = withArcs(worker, graph, Direction.IN);
    Longs kept = worker.longs(size);
    worker.forEachOwn(
        size, vertex -> kept.set(vertex, leaves.get(vertex) && arrives.get(vertex) ? KEPT : 0));
    worker.share(kept, size);
    return () -> sendKeptArcs(worker, graph, kept);
  }

  private static BitSet withArcs(Worker worker, Topology graph, Direction way) {
    BitSet found = new BitSet(graph.size());
    graph.arcs(way, worker::owns).forEach((from, to, weight, edge) -> found.set(from));
    return found;
  }

  private static Step sendKeptArcs(Worker worker, Topology graph, Longs kept) {
    graph
        .arcs(Direction.OUT, vertex -> worker.owns(vertex) && kept.get(vertex) == KEPT)
        .forEach(
            (from, to, weight, edge) -> {
              if (kept.get(to) == KEPT) {
                worker.to(0).writeInt(from).writeInt(to);
              }
            });
    return () -> search(worker, graph);
  }

  private static Step search(Worker worker, Topology graph) {
    int size = graph.size();
    if (worker.number == 0) {
      Arcs rest =
          visitor ->
              worker.read(message -> visitor.accept(message.readInt(), message.readInt(), 1, null));
      Tarjan search = new Tarjan(worker, new Csr(size, rest, false, false, worker.memory), size);
      for (int vertex = 0; vertex < size; vertex++) {
        search.from(vertex);
      }
    }
    return () -> {
      Ints down = worker.ints(size);
      worker.read(message -> down.set(message.readInt(), message.readInt()));
      return worker.reportEach(graph, vertex -> new Object[] {(long) vertex - down.get(vertex)});
    };
  }

  /** Keeps its path in an array, since that may be longer than a thread's stack allows. */
  private static final class Tarjan {
    private static final int DONE = Integer.MAX_VALUE;

    private final Worker worker;
    private final Csr lists;

    /** One more than each open vertex's place on the stack. */
    private final Ints place;

    private final Ints low;
    private final Ints followed;
    private final Ints stack;
    private final Ints path;
    private int height;
    private int depth;

    Tarjan(Worker worker, Csr lists, int size) {
      this.worker = worker;
      this.lists = lists;
      place = worker.ints(size);
      low = worker.ints(size);
      followed = worker.ints(size);
      stack = worker.ints(size);
      path = worker.ints(size);
    }

    void from(int root) {
      if (place.get(root) == 0 && lists.degree(root) > 0) {
        enter(root);
      }
      while (depth > 0) {
        int vertex = path.get(depth - 1L);
        if (followed.get(vertex) == lists.degree(vertex)) {
          leave(vertex);
          continue;
        }
        int next = lists.target(lists.start(vertex) + followed.add(vertex, 1));
        if (place.get(next) == 0) {
          enter(next);
        } else {
          low.set(vertex, Math.min(low.get(vertex), place.get(next)));
        }
      }
    }

    private void enter(int vertex) {
      Cancellation.check();
      stack.set(height++, vertex);
      place.set(vertex, height);
      low.set(vertex, height);
      path.set(depth++, vertex);
    }

    /** Tells each member of a finished component how far below it the least one is. */
    private void leave(int vertex) {
      if (--depth > 0) {
        int parent = path.get(depth - 1L);
        low.set(parent, Math.min(low.get(parent), low.get(vertex)));
      }
      if (low.get(vertex) == place.get(vertex)) {
        int first = place.get(vertex) - 1;
        int least = IntStream.range(first, height).map(stack::get).min().orElseThrow();
        for (; height > first; height--) {
          int member = stack.get(height - 1L);
          place.set(member, DONE);
          worker.to(worker.ownerOf(member)).writeInt(member).writeInt(member - least);
        }
      }
    }
  }
}
