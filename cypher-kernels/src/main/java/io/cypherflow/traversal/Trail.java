package io.cypherflow.traversal;

import io.cypherflow.Edge;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.stored.StoreView;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A path by its numbers, as a stack of steps. */
final class Trail {
  /** A step is an edge as a {@link Frame} has it, and then the vertex that it leads to. */
  private static final int STEP = Frame.EDGE_WIDTH + 1;

  /** Its start, and then its steps. */
  private int[] numbers = new int[1 + 4 * STEP];

  private int size = 1;

  /** Whether it was walked against its pattern. */
  boolean reversed;

  void startAt(int vertex) {
    numbers[0] = vertex;
    size = 1;
  }

  int length() {
    return size / STEP;
  }

  int end() {
    return numbers[size - 1];
  }

  void push(Stepper step) {
    numbers = size + STEP <= numbers.length ? numbers : Arrays.copyOf(numbers, 2 * numbers.length);
    System.arraycopy(step.edge, 0, numbers, size, Frame.EDGE_WIDTH);
    size += STEP;
    numbers[size - 1] = step.to;
  }

  void pop() {
    size -= STEP;
  }

  boolean hasEdge(int[] edge) {
    for (int at = 1; at < size; at += STEP) {
      if (Frame.isSameEdge(numbers, at, edge, 0)) {
        return true;
      }
    }
    return false;
  }

  /** The start may come again as the end. Whether it may elsewhere is a predicate's job. */
  boolean leadsTo(int vertex) {
    for (int at = STEP; at < size; at += STEP) {
      if (numbers[at] == vertex) {
        return true;
      }
    }
    return false;
  }

  /** Null after an optional pattern without a match. */
  @Nullable GraphPath toPath(StoreView store) {
    if (numbers[0] == Frame.NULL) {
      return null;
    }
    List<Vertex> vertices = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    for (int at = 0; at < size; at += STEP) {
      vertices.add(
          new Vertex(new NumberedElement(store, numbers, at, false).id(ElementCursor.Id.OWN)));
      if (at + 1 < size) {
        edges.add(
            new Edge(new NumberedElement(store, numbers, at + 1, true).id(ElementCursor.Id.OWN)));
      }
    }
    if (reversed) {
      Collections.reverse(vertices);
      Collections.reverse(edges);
    }
    return new GraphPath(vertices, edges);
  }

  void write(ByteSink out) {
    out.writeByte(reversed ? 1 : 0);
    for (int at = 0; at < size; at++) {
      out.writeVarLong(numbers[at] + 1L);
    }
  }

  void read(ByteSource in) {
    reversed = in.readByte() != 0;
    for (size = 0; in.hasMore(); size++) {
      numbers = size < numbers.length ? numbers : Arrays.copyOf(numbers, 2 * size);
      numbers[size] = in.readCount() - 1;
    }
  }
}
