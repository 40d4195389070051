package io.cypherflow.algorithms;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.lowering.ProcedureFlow;
import io.cypherflow.memory.Ints;
import io.cypherflow.memory.Longs;
import io.cypherflow.values.Cancellation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Dijkstra's search. The sources are dealt out to the workers, and one search serves all targets of
 * its source. It ends at the last of them, and touches only what it has reached by then.
 */
record CheapestPaths(Direction direction) implements Algorithm {
  @Override
  public boolean readsAllEdges() {
    return true;
  }

  @Override
  public boolean namesEdges() {
    return true;
  }

  /** A target of -1 stands for all vertices. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Call(byte[] row, int target) {}

  @Override
  public @Nullable Step start(Worker worker, Topology graph) {
    Map<Integer, List<Call>> bySource = new TreeMap<>();
    for (byte[] row : worker.calls) {
      List<@Nullable Object> ends = ProcedureFlow.argumentsIn(row);
      int source = ends.get(0) instanceof Vertex vertex ? graph.numberOf(vertex.id()) : -1;
      int target = ends.get(1) instanceof Vertex vertex ? graph.numberOf(vertex.id()) : -1;
      if (source >= 0
          && source % worker.workers == worker.number
          && (target >= 0 || ends.get(1) == null)) {
        bySource.computeIfAbsent(source, unused -> new ArrayList<>()).add(new Call(row, target));
      }
    }
    if (!bySource.isEmpty()) {
      bySource.forEach(new Search(worker, graph, direction)::run);
    }
    return null;
  }

  private static final class Search {
    private static final Comparator<ElementId> BY_ID =
        Comparator.comparingLong(ElementId::high).thenComparingInt(ElementId::low);

    private final Worker worker;
    private final Topology graph;
    private final Csr lists;
    private final Frontier frontier;
    private final Longs costs;

    /**
     * How many vertices the best way to each has, or zero. They count, so that edges without weight
     * lead in no circle.
     */
    private final Ints lengths;

    private final Ints previous;
    private final Longs lastArcs;
    private final Ints reached;
    private int count;

    Search(Worker worker, Topology graph, Direction direction) {
      this.worker = worker;
      this.graph = graph;
      int size = graph.size();
      lists =
          new Csr(
              size, graph.arcs(direction, vertex -> true), graph.isWeighted(), true, worker.memory);
      costs = worker.longs(size);
      lengths = worker.ints(size);
      previous = worker.ints(size);
      lastArcs = worker.longs(size);
      reached = worker.ints(size);
      frontier = new Frontier(worker, size, this::isBefore);
    }

    private boolean isBefore(int one, int other) {
      return costs.get(one) != costs.get(other)
          ? costs.get(one) < costs.get(other)
          : lengths.get(one) != lengths.get(other)
              ? lengths.get(one) < lengths.get(other)
              : one < other;
    }

    void run(int source, List<Call> calls) {
      Map<Integer, List<Call>> wanted =
          new HashMap<>(calls.stream().collect(Collectors.groupingBy(Call::target)));
      List<Call> toAll = requireNonNullElse(wanted.remove(-1), List.of());
      reach(source, 0, 1);
      while (!frontier.isEmpty() && !(toAll.isEmpty() && wanted.isEmpty())) {
        Cancellation.check();
        int vertex = frontier.take();
        toAll.forEach(call -> report(call, vertex));
        requireNonNullElse(wanted.remove(vertex), List.<Call>of())
            .forEach(call -> report(call, vertex));
        for (long at = lists.start(vertex), end = lists.end(vertex); at < end; at++) {
          follow(vertex, at);
        }
      }
      frontier.clear();
      for (; count > 0; count--) {
        lengths.set(reached.get(count - 1L), 0);
      }
    }

    private void follow(int vertex, long arc) {
      int next = lists.target(arc);
      double cost = costs.getDouble(vertex) + lists.weight(arc);
      int length = lengths.get(vertex) + 1;
      int order =
          lengths.get(next) == 0
              ? -1
              : cost != costs.getDouble(next)
                  ? Double.compare(cost, costs.getDouble(next))
                  : length != lengths.get(next)
                      ? length - lengths.get(next)
                      : BY_ID.compare(lists.edge(arc), lists.edge(lastArcs.get(next)));
      if (order < 0) {
        previous.set(next, vertex);
        lastArcs.set(next, arc);
        reach(next, cost, length);
      }
    }

    private void reach(int vertex, double cost, int length) {
      if (lengths.get(vertex) == 0) {
        reached.set(count++, vertex);
      }
      costs.setDouble(vertex, cost);
      lengths.set(vertex, length);
      frontier.offer(vertex);
    }

    private void report(Call call, int end) {
      Deque<Vertex> vertices = new ArrayDeque<>(List.of(new Vertex(graph.id(end))));
      Deque<Edge> edges = new ArrayDeque<>();
      for (int at = end; lengths.get(at) > 1; at = previous.get(at)) {
        edges.push(new Edge(lists.edge(lastArcs.get(at))));
        vertices.push(new Vertex(graph.id(previous.get(at))));
      }
      worker.report(
          call.row,
          graph.id(end),
          null,
          costs.getDouble(end),
          new GraphPath(List.copyOf(vertices), List.copyOf(edges)));
    }
  }
}
