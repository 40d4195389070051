package io.cypherflow.path;

import static io.cypherflow.path.Stepper.HOP;

import io.cypherflow.Edge;
import io.cypherflow.Element;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A path by its numbers: its start, and then a stack of {@link Stepper#HOP hops}. */
public final class Trail {
  /** In so many first numbers a repetition is looked for by going through them. */
  private static final int SCANNED = 1 + 16 * HOP;

  /** Gives the vertex or edge whose numbers start at a place. */
  public interface Elements {
    Element at(int[] numbers, int place, boolean isEdge);
  }

  private int[] numbers = new int[1 + 4 * HOP];
  private int size = 1;

  /** How often each vertex is at the end of those numbers or later, if the path is that long. */
  private final Map<Integer, Integer> lateVertices = new HashMap<>();

  /** Whether it was walked against its pattern. */
  boolean reversed;

  public void startAt(int vertex) {
    numbers[0] = vertex;
    size = 1;
    lateVertices.clear();
  }

  public int start() {
    return numbers[0];
  }

  public int end() {
    return numbers[size - 1];
  }

  /** The number of its edges. */
  int length() {
    return size / HOP;
  }

  /** The last number of one of its edges. */
  int noteOn(int edge) {
    return numbers[edge * HOP + Stepper.EDGE];
  }

  void push(Stepper step) {
    for (int hop = 0; hop < step.hops.length; hop += HOP) {
      push(step.hops, hop);
    }
  }

  /** Takes the step unless it repeats what must not repeat. The start may come again. */
  boolean tryPush(Stepper step, boolean distinctVertices, boolean distinctEdges) {
    for (int hop = 0; hop < step.hops.length; hop += HOP) {
      if (has(step.hops, hop, distinctVertices, distinctEdges)) {
        pop(hop);
        return false;
      }
      push(step.hops, hop);
    }
    return true;
  }

  boolean sharesEdgeWith(Stepper step) {
    for (int hop = 0; hop < step.hops.length; hop += HOP) {
      if (has(step.hops, hop, false, true)) {
        return true;
      }
    }
    return false;
  }

  /** An edge can only come again with one of its ends. */
  private boolean has(int[] hops, int hop, boolean itsVertex, boolean itsEdge) {
    int vertex = hops[hop + Stepper.EDGE];
    int end = size <= SCANNED || lateVertices.containsKey(vertex) ? size : SCANNED;
    for (int at = 1; at < end; at += HOP) {
      if ((itsEdge && Stepper.isSameEdge(numbers, at, hops, hop))
          || (itsVertex && numbers[at + Stepper.EDGE] == vertex)) {
        return true;
      }
    }
    return false;
  }

  private void push(int[] hops, int hop) {
    numbers = size + HOP <= numbers.length ? numbers : Arrays.copyOf(numbers, 2 * numbers.length);
    System.arraycopy(hops, hop, numbers, size, HOP);
    size += HOP;
    if (size >= SCANNED) {
      lateVertices.merge(end(), 1, Integer::sum);
    }
  }

  void pop(Stepper step) {
    pop(step.hops.length);
  }

  private void pop(int count) {
    for (int target = size - count; size > target; size -= HOP) {
      if (size >= SCANNED) {
        lateVertices.computeIfPresent(end(), (vertex, times) -> times == 1 ? null : times - 1);
      }
    }
  }

  public GraphPath toPath(Elements elements) {
    List<Vertex> vertices = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    for (int at = 0; at < size; at += HOP) {
      vertices.add((Vertex) elements.at(numbers, at, false));
      if (at + 1 < size) {
        edges.add((Edge) elements.at(numbers, at + 1, true));
      }
    }
    if (reversed) {
      Collections.reverse(vertices);
      Collections.reverse(edges);
    }
    return new GraphPath(vertices, edges);
  }

  public void write(ByteSink out) {
    out.writeByte(reversed ? 1 : 0);
    for (int at = 0; at < size; at++) {
      out.writeVarLong(numbers[at] + 1L);
    }
  }

  public void read(ByteSource in) {
    reversed = in.readByte() != 0;
    startAt(in.readCount() - 1);
    for (int[] hop = new int[HOP]; in.hasMore(); push(hop, 0)) {
      for (int at = 0; at < HOP; at++) {
        hop[at] = in.readCount() - 1;
      }
    }
  }
}
