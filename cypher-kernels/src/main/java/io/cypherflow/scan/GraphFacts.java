package io.cypherflow.scan;

import io.cypherflow.ElementId;
import io.cypherflow.physical.ReadCosts;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.stored.StoreAccess;
import io.cypherflow.values.Constraint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is known of a graph without a job. */
public interface GraphFacts extends ReadCosts {
  /** The graph of the elements that name none. */
  ElementId defaultGraph();

  /** Its labels and keys, if they are known. */
  default @Nullable Schema schema() {
    return null;
  }

  default KeySpelling keySpelling() {
    return KeySpelling.EXACT;
  }

  /** What a user should know about how its files were understood. */
  default List<String> notices() {
    return List.of();
  }

  /** The size of its files, or the largest long if that is not known. */
  default long bytes() {
    return Long.MAX_VALUE;
  }

  /** Whether both ends of every edge are known to exist. */
  default boolean isVerified() {
    return false;
  }

  /** The statistics that are a part of it, if any are. */
  default @Nullable GraphStatistics statistics() {
    return null;
  }

  /** Null unless it is a store. */
  default @Nullable StoreAccess store() {
    return null;
  }

  /** What each write to it must keep true. */
  default List<Constraint> constraints() {
    return List.of();
  }
}
