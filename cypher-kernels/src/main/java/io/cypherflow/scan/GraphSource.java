package io.cypherflow.scan;

import io.cypherflow.kernel.PerTask;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A graph that tasks can read in parallel. A new format implements this, and nothing of Flink's.
 */
public interface GraphSource extends GraphFacts {
  /** Together they have every selected element once, and are enough to keep so many tasks busy. */
  List<Split> splits(Selection wanted, int tasks);

  /** The graph heads, read like vertices. Without any it has one, for the {@link #defaultGraph}. */
  default List<Split> headSplits(int tasks) {
    return List.of();
  }

  /** False if it reads a program's data sets, which belong to one environment. */
  default boolean isSelfContained() {
    return true;
  }

  /** The same without what the running statement has deleted, if it still has that. */
  default GraphSource withoutDeleted() {
    return this;
  }

  /** Null unless its vertices are only named by its edges, and not in any split. */
  default @Nullable ImpliedVertices impliedVertices(int tasks) {
    return null;
  }

  /**
   * How to find such vertices, which have no label.
   *
   * @param keys turns what the splits have into one row for each end, in which equal ends are equal
   * @param vertex makes the vertex of such a row
   */
  record ImpliedVertices(
      List<Split> splits,
      PerTask<ElementHandler> keys,
      PerTask<Function<byte[], ElementCursor>> vertex) {}
}
