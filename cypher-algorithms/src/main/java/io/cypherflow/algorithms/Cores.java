package io.cypherflow.algorithms;

import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import io.cypherflow.values.Cancellation;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Each vertex starts with its degree, and lowers that to the greatest k for which k of its
 * neighbours have at least k (Montresor et al., 2013). Only a vertex whose neighbour has dropped
 * looks again, and then only at the neighbours that were not far below it. Most of a hub's are.
 */
record Cores() implements Algorithm {
  @Override
  public Step start(Worker worker, Topology graph) {
    int size = graph.size();
    Csr lists = Csr.own(worker, graph, Direction.BOTH).simple(false, Csr.Parallel.LEAST);
    Longs cores = worker.longs(size);
    BitSet unsure = new BitSet(size);
    worker.forEachOwn(
        size,
        vertex -> {
          cores.set(vertex, lists.degree(vertex));
          unsure.set(vertex);
        });
    worker.share(cores, size);
    return new Lowering(worker, graph, lists, cores, unsure)::lower;
  }

  private static final class Lowering {
    /** In place of a new value, asks an owner to look at its vertex again. */
    private static final int LOOK_AGAIN = -1;

    private final Worker worker;
    private final Topology graph;
    private final Csr lists;
    private final Longs cores;
    private final BitSet unsure;

    /** How many arcs at the end of each list lead to a vertex below its floor. */
    private final Ints skipped;

    private final Ints floors;
    private int[] counts = {};

    Lowering(Worker worker, Topology graph, Csr lists, Longs cores, BitSet unsure) {
      this.worker = worker;
      this.graph = graph;
      this.lists = lists;
      this.cores = cores;
      this.unsure = unsure;
      skipped = worker.ints(graph.size());
      floors = worker.ints(graph.size());
    }

    Step lower() {
      BitSet dropped = new BitSet();
      BitSet others = new BitSet();
      while (!unsure.isEmpty()) {
        Cancellation.check();
        for (int vertex = unsure.nextSetBit(0);
            vertex >= 0;
            vertex = unsure.nextSetBit(vertex + 1)) {
          unsure.clear(vertex);
          if (lower(vertex, others)) {
            dropped.set(vertex);
          }
        }
      }
      dropped.stream().forEach(vertex -> worker.announce(vertex, (int) cores.get(vertex)));
      others.stream()
          .forEach(
              vertex -> worker.to(worker.ownerOf(vertex)).writeInt(vertex).writeInt(LOOK_AGAIN));
      worker.tell(others.cardinality());
      return this::listen;
    }

    private boolean lower(int vertex, BitSet others) {
      int before = (int) cores.get(vertex);
      int core = supported(vertex, before);
      if (core < floors.get(vertex)) {
        skipped.set(vertex, 0);
        floors.set(vertex, 0);
        core = supported(vertex, before);
      }
      if (core < before) {
        cores.set(vertex, core);
        wakeNeighbours(vertex, before, core, others);
      }
      return core < before;
    }

    /** The greatest k up to a bound for which k neighbours that are not skipped have at least k. */
    private int supported(int vertex, int bound) {
      counts = counts.length > bound ? counts : new int[bound + 1];
      Arrays.fill(counts, 0, bound + 1, 0);
      for (long at = lists.start(vertex), end = lists.end(vertex) - skipped.get(vertex);
          at < end;
          at++) {
        counts[(int) Math.min(bound, cores.get(lists.target(at)))]++;
      }
      int core = bound;
      for (int atLeast = counts[core]; atLeast < core; atLeast += counts[core]) {
        core--;
      }
      return core;
    }

    private void wakeNeighbours(int vertex, int before, int core, BitSet others) {
      int floor = Math.max(floors.get(vertex), core / 3);
      long end = lists.end(vertex) - skipped.get(vertex);
      for (long at = end - 1, start = lists.start(vertex); at >= start; at--) {
        int neighbour = lists.target(at);
        long theirs = cores.get(neighbour);
        // What is known of another worker's vertex may be too high.
        if (theirs > core && (theirs <= before || !worker.owns(neighbour))) {
          (worker.owns(neighbour) ? unsure : others).set(neighbour);
        } else if (theirs < floor) {
          lists.swap(at, --end);
        }
      }
      skipped.set(vertex, (int) (lists.end(vertex) - end));
      floors.set(vertex, floor);
    }

    private @Nullable Step listen() {
      worker.read(
          message -> {
            int vertex = message.readInt();
            int news = message.readInt();
            if (news == LOOK_AGAIN) {
              unsure.set(vertex);
            } else {
              cores.set(vertex, news);
            }
          });
      return worker.sum(0) > 0
          ? lower()
          : worker.reportEach(graph, vertex -> new Object[] {cores.get(vertex)});
    }
  }
}
