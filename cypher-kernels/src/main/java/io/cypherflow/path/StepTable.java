package io.cypherflow.path;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.memory.PageArena;
import io.cypherflow.table.LookupTable;
import io.cypherflow.table.SparseInts;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Seeds;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All steps of an expansion, with their vertices numbered and a list of steps in each direction. So
 * they can be walked like a store. It may be larger than the heap.
 */
final class StepTable {
  private static final int ID = 3;
  private static final int GROUP = 32;

  private final LookupTable rows;
  private final int edges;

  /** One more than a vertex's number, at the place of its hash. */
  private final SparseInts slots;

  private final int mask;
  private final SparseInts ids;
  private int vertices;

  /** For each step its start and its row's address, and then each edge's id and end. */
  private final SparseInts steps;

  private final int width;
  private final Lists leaving;
  private final @Nullable Lists arriving;

  /** For each vertex a range of steps. */
  private record Lists(SparseInts ends, SparseInts steps) {}

  /**
   * Numbers the steps.
   *
   * @param rows one for each step, all under one key
   * @param chain where a row has the step's vertices and edges
   * @param bothWays whether steps are also taken from their far end
   */
  StepTable(LookupTable rows, int[] chain, boolean bothWays, PageArena memory) {
    this.rows = rows;
    edges = chain.length / 2;
    width = 3 + edges * (ID + 1);
    int count = Math.toIntExact(rows.size() * width) / width;
    mask = Integer.highestOneBit(count * (edges + 1) + 1) * 4 - 1;
    slots = new SparseInts(memory);
    ids = new SparseInts(memory);
    steps = new SparseInts(memory);
    int at = 0;
    long[] entries = new long[GROUP];
    byte[][] group = new byte[GROUP][];
    for (long entry = rows.first(new byte[1]); entry != 0; ) {
      int size = 0;
      for (; entry != 0 && size < GROUP; entry = rows.next(entry)) {
        entries[size] = entry;
        group[size++] = rows.row(entry);
      }
      touch(group, size, chain);
      for (int i = 0; i < size; i++, at += width) {
        addStep(at, entries[i], group[i], chain);
      }
    }
    leaving = listsBy(0, count, memory);
    arriving = bothWays ? listsBy(width - 1, count, memory) : null;
  }

  /** Reads where some rows' vertices will be looked up, so that those cache misses overlap. */
  private void touch(byte[][] group, int size, int[] chain) {
    int[] found = new int[size * (edges + 1)];
    for (int i = 0; i < found.length; i++) {
      int id = chain[2 * (i / size)] + 1;
      found[i] = Embeddings.hash(group[i % size], id, id + Embeddings.ID_BYTES) & mask;
    }
    Arrays.setAll(found, i -> slots.get(found[i]));
    Arrays.setAll(found, i -> ids.get(Math.max(0, found[i] - 1) * ID));
  }

  private void addStep(int first, long entry, byte[] row, int[] chain) {
    int at = first;
    steps.set(at++, add(row, chain[0] + 1));
    steps.set(at++, (int) (entry >>> Integer.SIZE));
    steps.set(at++, (int) entry);
    for (int edge = 1; edge < chain.length; edge += 2) {
      for (int part = 0; part < ID; part++) {
        steps.set(at++, part(row, chain[edge] + 1, part));
      }
      steps.set(at++, add(row, chain[edge + 1] + 1));
    }
  }

  private static int part(byte[] row, int id, int part) {
    return (int) ByteSink.INTS.get(row, id + part * Integer.BYTES);
  }

  private int slotOf(byte[] row, int id) {
    for (int slot = Embeddings.hash(row, id, id + Embeddings.ID_BYTES) & mask;
        ;
        slot = (slot + 1) & mask) {
      int at = (slots.get(slot) - 1) * ID;
      if (at < 0
          || (ids.get(at + 2) == part(row, id, 2)
              && ids.get(at + 1) == part(row, id, 1)
              && ids.get(at) == part(row, id, 0))) {
        return slot;
      }
    }
  }

  private int add(byte[] row, int id) {
    int slot = slotOf(row, id);
    if (slots.get(slot) == 0) {
      for (int part = 0; part < ID; part++) {
        ids.set(vertices * ID + part, part(row, id, part));
      }
      slots.set(slot, ++vertices);
    }
    return slots.get(slot) - 1;
  }

  /**
   * A list is sorted by a hash of its edges, so that every run finds the same of two paths first.
   */
  private Lists listsBy(int field, int count, PageArena memory) {
    Lists lists = new Lists(new SparseInts(memory), new SparseInts(memory));
    for (int step = 0; step < count; step++) {
      int after = steps.get(step * width + field) + 1;
      lists.ends.set(after, lists.ends.get(after) + 1);
    }
    for (int vertex = 1; vertex <= vertices; vertex++) {
      lists.ends.set(vertex, lists.ends.get(vertex) + lists.ends.get(vertex - 1));
    }
    // Each start moves on to its list's end.
    for (int step = 0; step < count; step++) {
      int vertex = steps.get(step * width + field);
      int at = lists.ends.get(vertex);
      lists.steps.set(at, step);
      lists.ends.set(vertex, at + 1);
    }
    for (int vertex = 0, start = 0; vertex < vertices; start = lists.ends.get(vertex++)) {
      Cancellation.check();
      sort(lists.steps, start, lists.ends.get(vertex));
    }
    return lists;
  }

  private void sort(SparseInts list, int start, int end) {
    if (end - start > 1) {
      long[] keys = new long[end - start];
      Arrays.setAll(
          keys, i -> (long) hashOfEdges(list.get(start + i)) << Integer.SIZE | list.get(start + i));
      Arrays.sort(keys);
      for (int i = 0; i < keys.length; i++) {
        list.set(start + i, (int) keys[i]);
      }
    }
  }

  private int hashOfEdges(int step) {
    long hash = 0;
    for (int at = step * width + 3; at < (step + 1) * width; at += ID + 1) {
      hash = Seeds.derive(hash ^ high(steps.get(at), steps.get(at + 1)), steps.get(at + 2));
    }
    return (int) hash;
  }

  private static long high(int first, int second) {
    return (long) first << Integer.SIZE | Integer.toUnsignedLong(second);
  }

  /** No step has a number from here on. */
  int vertices() {
    return vertices;
  }

  /** Takes where a row has a vertex's id. Negative if no step has that vertex. */
  int numberOf(byte[] row, int id) {
    return slots.get(slotOf(row, id)) - 1;
  }

  Vertex vertex(int number) {
    int at = number * ID;
    return new Vertex(new ElementId(high(ids.get(at), ids.get(at + 1)), ids.get(at + 2)));
  }

  /** An edge's numbers are its id and then its step. */
  static Edge edge(int[] numbers, int at) {
    return new Edge(new ElementId(high(numbers[at], numbers[at + 1]), numbers[at + 2]));
  }

  byte[] row(int step) {
    return rows.row(high(steps.get(step * width + 1), steps.get(step * width + 2)));
  }

  /**
   * A cursor over its steps.
   *
   * @param current is given the row of each step that is bound
   * @param filter tests that row, if not all pass
   */
  Stepper stepper(boolean forwards, CurrentRow current, @Nullable BooleanSupplier filter) {
    return new Cursor(forwards, current, filter);
  }

  private final class Cursor extends Stepper {
    private final boolean forwards;
    private final Lists lists;
    private final CurrentRow current;
    private final @Nullable BooleanSupplier filter;
    private int at;
    private int end;

    Cursor(boolean forwards, CurrentRow current, @Nullable BooleanSupplier filter) {
      super(edges);
      this.forwards = forwards;
      this.lists = forwards ? leaving : requireNonNull(arriving);
      this.current = current;
      this.filter = filter;
    }

    @Override
    public Stepper copy() {
      return new Cursor(forwards, current, filter);
    }

    @Override
    public void open(int vertex) {
      at = vertex == 0 || vertex >= vertices ? 0 : lists.ends.get(vertex - 1);
      end = vertex >= vertices ? 0 : lists.ends.get(vertex);
    }

    @Override
    public boolean next() {
      while (at < end) {
        load(lists.steps.get(at++));
        if (filter == null) {
          return true;
        }
        bind();
        if (filter.getAsBoolean()) {
          return true;
        }
      }
      return false;
    }

    /** Backwards the hops keep their order, so only a step of one edge can be put on a trail. */
    private void load(int step) {
      for (int hop = 0, from = step * width + 3; hop < hops.length; hop += HOP, from += ID + 1) {
        hops[hop] = steps.get(from);
        hops[hop + 1] = steps.get(from + 1);
        hops[hop + 2] = steps.get(from + 2);
        hops[hop + ID] = step;
        hops[hop + EDGE] = steps.get(from + ID);
      }
      if (!forwards && edges == 1) {
        hops[EDGE] = steps.get(step * width);
      }
      to = forwards ? hops[hops.length - 1] : steps.get(step * width);
    }

    @Override
    public void bind() {
      current.set(row(hops[ID]));
    }

    @Override
    public long degree(int vertex) {
      open(vertex);
      return (long) end - at;
    }
  }
}
