package io.cypherflow.path;

import static io.cypherflow.path.VertexNumbers.ID;
import static io.cypherflow.path.VertexNumbers.joined;
import static java.util.Objects.requireNonNull;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import io.cypherflow.table.LookupTable;
import io.cypherflow.table.SparseInts;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Seeds;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets one task walk the broadcast rows of an expansion's steps as it would a store's lists.
 *
 * <p>When a walk first leaves a vertex, its rows are looked up and become a list of numbers. So a
 * search costs as much as it visits, and a second visit hashes nothing. The lists may be larger
 * than the heap.
 *
 * <pre>step = its direction, its row's address, its far end, then each edge's id and end</pre>
 */
final class StepTable {
  private static final int ADDRESS = 1;
  private static final int FAR_END = 3;
  private static final int EDGES = 4;

  /** The rows by their first vertex, and by their last if a search also goes backwards. */
  record Rows(LookupTable byStart, @Nullable LookupTable byEnd) {
    static Rows of(List<Page> blocks, int[] chain, boolean bothWays, PageArena memory) {
      LookupTable byStart = new LookupTable(blocks, memory);
      RowKey end = RowKey.range(chain[chain.length - 1], Embeddings.ID_ENTRY);
      return new Rows(byStart, bothWays ? byStart.by(end.open(), memory) : null);
    }

    LookupTable leaving(boolean forwards) {
      return forwards ? byStart : requireNonNull(byEnd);
    }
  }

  final VertexNumbers vertices;
  private final Rows rows;
  private final int[] chain;
  private final int width;
  private final PageArena memory;
  private final SparseInts steps;
  private int count;

  /** Takes where a row has each of its step's vertices and edges. */
  StepTable(Rows rows, int[] chain, PageArena memory) {
    this.rows = rows;
    this.chain = chain;
    this.memory = memory;
    width = EDGES + chain.length / 2 * (ID + 1);
    vertices = new VertexNumbers(memory);
    steps = new SparseInts(memory);
  }

  /** They are sorted by a hash of their edges, so every run finds the same of two paths first. */
  private void addStepsOf(int vertex, boolean forwards) {
    Cancellation.check();
    LookupTable table = rows.leaving(forwards);
    ElementId id = vertices.idOf(vertex);
    byte[] key = new byte[Embeddings.ID_ENTRY];
    Embeddings.writeEntry(key, 0, id.high(), id.low());
    long[] entries = table.all(key);
    long[] order = new long[entries.length];
    for (int i = 0; entries.length > 1 && i < entries.length; i++) {
      order[i] = joined(hashOfEdges(table.row(entries[i])), i);
    }
    Arrays.sort(order);
    for (long next : order) {
      addStep(entries[(int) next], table.row(entries[(int) next]), forwards);
    }
  }

  private int hashOfEdges(byte[] row) {
    long hash = 0;
    for (int edge = 1; edge < chain.length; edge += 2) {
      ElementId id = Embeddings.readId(row, chain[edge] + 1);
      hash = Seeds.derive(hash ^ id.high(), id.low());
    }
    return (int) hash;
  }

  /** Backwards the hops keep their order, so only a step of one edge can be put on a trail. */
  private void addStep(long entry, byte[] row, boolean forwards) {
    int at = Math.multiplyExact(++count, width) - width;
    int last = chain.length - 1;
    int farEnd = vertices.numberOf(row, chain[forwards ? last : 0] + 1);
    steps.set(at++, forwards ? 1 : 0);
    steps.set(at++, (int) (entry >>> Integer.SIZE));
    steps.set(at++, (int) entry);
    steps.set(at++, farEnd);
    for (int edge = 1; edge < last; edge += 2) {
      for (int part = 0; part < ID; part++) {
        steps.set(at++, VertexNumbers.part(row, chain[edge] + 1, part));
      }
      steps.set(at++, last == 2 ? farEnd : vertices.numberOf(row, chain[edge + 1] + 1));
    }
  }

  /** An edge's numbers are its id and then its step. */
  static Edge edge(int[] numbers, int at) {
    return new Edge(new ElementId(joined(numbers[at], numbers[at + 1]), numbers[at + 2]));
  }

  byte[] row(int step) {
    int at = step * width;
    return rows.leaving(steps.get(at) == 1)
        .row(joined(steps.get(at + ADDRESS), steps.get(at + ADDRESS + 1)));
  }

  /**
   * A cursor over the steps. Its copies share the lists that it has made.
   *
   * @param current is given the row of each step that is bound
   * @param filter tests that row, if not all pass
   */
  Stepper stepper(boolean forwards, CurrentRow current, @Nullable BooleanSupplier filter) {
    return new Cursor(forwards, new SparseInts(memory), current, filter);
  }

  private final class Cursor extends Stepper {
    private final boolean forwards;

    /** For each vertex, one more than its first step or zero if it has no list yet, and its end. */
    private final SparseInts lists;

    private final CurrentRow current;
    private final @Nullable BooleanSupplier filter;
    private int at;
    private int end;

    Cursor(
        boolean forwards, SparseInts lists, CurrentRow current, @Nullable BooleanSupplier filter) {
      super(chain.length / 2);
      this.forwards = forwards;
      this.lists = lists;
      this.current = current;
      this.filter = filter;
    }

    @Override
    public Stepper copy() {
      return new Cursor(forwards, lists, current, filter);
    }

    @Override
    public void open(int vertex) {
      if (lists.get(2 * vertex) == 0) {
        lists.set(2 * vertex, count + 1);
        addStepsOf(vertex, forwards);
        lists.set(2 * vertex + 1, count);
      }
      at = lists.get(2 * vertex) - 1;
      end = lists.get(2 * vertex + 1);
    }

    @Override
    public boolean next() {
      while (at < end) {
        load(at++);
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

    private void load(int step) {
      int from = step * width + EDGES;
      for (int hop = 0; hop < hops.length; hop += HOP, from += ID + 1) {
        hops[hop] = steps.get(from);
        hops[hop + 1] = steps.get(from + 1);
        hops[hop + 2] = steps.get(from + 2);
        hops[hop + ID] = step;
        hops[hop + EDGE] = steps.get(from + ID);
      }
      to = steps.get(step * width + FAR_END);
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
