package io.cypherflow.algorithms;

import io.cypherflow.memory.Ints;

/** The vertices that Dijkstra's search has reached and not yet settled, as a binary heap. */
final class Frontier {
  /** Whether one vertex is to be settled before another. It must break all ties. */
  interface Order {
    boolean isBefore(int one, int other);
  }

  private final Order order;
  private final Ints heap;

  /** Each vertex's place in the heap, which starts at one. */
  private final Ints places;

  private int size;

  Frontier(Worker worker, int vertices, Order order) {
    this.order = order;
    heap = worker.ints(vertices + 1L);
    places = worker.ints(vertices);
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Adds a vertex, or says that it has moved forward in the order. */
  void offer(int vertex) {
    int at = places.get(vertex) > 0 ? places.get(vertex) : ++size;
    for (; at > 1 && order.isBefore(vertex, heap.get(at / 2)); at /= 2) {
      put(heap.get(at / 2), at);
    }
    put(vertex, at);
  }

  int take() {
    int first = heap.get(1);
    int last = heap.get(size--);
    int at = 1;
    while (at <= size / 2) {
      int child =
          2 * at < size && order.isBefore(heap.get(2L * at + 1), heap.get(2L * at))
              ? 2 * at + 1
              : 2 * at;
      if (!order.isBefore(heap.get(child), last)) {
        break;
      }
      put(heap.get(child), at);
      at = child;
    }
    put(last, at);
    places.set(first, 0);
    return first;
  }

  void clear() {
    for (; size > 0; size--) {
      places.set(heap.get(size), 0);
    }
  }

  private void put(int vertex, int at) {
    heap.set(at, vertex);
    places.set(vertex, at);
  }
}
