package io.cypherflow.source;

import io.cypherflow.ElementId;
import io.cypherflow.scan.ElementCursor;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.Selection;
import java.util.function.UnaryOperator;

/** A source of users' tables, whose keys take more than one pass to check and to follow. */
public interface KeyedSource extends GraphSource {
  default Reading elements(Selection wanted, int tasks) {
    return Reading.of(splits(wanted, tasks));
  }

  /**
   * The {@link io.cypherflow.scan.KeyedVertex elements} whose ids the wanted elements rely on, and
   * that may repeat.
   */
  Reading unchecked(Selection wanted, int tasks);

  /**
   * The other names that the wanted edges know their ends by. Each element has such an alias as its
   * own id, and the vertex as its target.
   */
  default Reading aliases(Selection wanted, int tasks) {
    return Reading.NONE;
  }

  /** Whether its keys are the elements' ids, so that only the check for repeats takes a pass. */
  default boolean hasPlainIds() {
    return false;
  }

  /** Whether the splits may give one of the wanted vertices many times. */
  default boolean repeats(Selection wanted) {
    return false;
  }

  /** Whether an edge that lacks an end is no part of the graph at all. */
  default boolean dropsUnmatched() {
    return false;
  }

  /** An edge that may name its ends by their aliases. */
  interface AliasedEdge extends ElementCursor {
    void resolveBy(UnaryOperator<ElementId> vertexOfAlias);
  }
}
