package io.cypherflow.algorithms;

import org.jspecify.annotations.Nullable;

/** The components of a graph whose edges go both ways. It reads each edge once, and keeps none. */
record WeakComponents() implements Algorithm {
  @Override
  public @Nullable Step start(Worker worker, Topology graph) {
    UnionFind components = new UnionFind(worker, graph.size());
    graph
        .arcs(Direction.OUT, worker::owns)
        .forEach((from, to, weight, edge) -> components.join(from, to));
    return components.merge(
        () -> worker.reportEach(graph, vertex -> new Object[] {(long) components.find(vertex)}));
  }
}
