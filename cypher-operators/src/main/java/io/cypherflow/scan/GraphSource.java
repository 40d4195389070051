package io.cypherflow.scan;

import io.cypherflow.ElementId;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/** A graph that can be scanned. */
public interface GraphSource {
  ExecutionEnvironment environment();

  /** Passes each element that the pass may want to its {@link Pass#open handler}. */
  DataSet<byte[]> scan(Pass pass);

  /**
   * The files or data sets that a scan reads. One pass serves all scans whose parts are among those
   * of one of them. A source names none if reading again costs less than handing rows over.
   */
  default Set<?> parts(ScanRequest request) {
    return Set.of();
  }

  /** Whether the elements come from a dataflow that others may read too, and that must not wait. */
  default boolean isShared() {
    return false;
  }

  /** The graph's heads for Gradoop's operators. A logical graph has one. */
  DataSet<EPGMGraphHead> heads();

  /**
   * The graph of the elements that name none, because they are not {@link ElementCursor#stored}.
   */
  default ElementId defaultGraph() {
    return EpgmElements.GRAPH;
  }

  /** Whole vertices, for Gradoop's operators and for graph results. */
  DataSet<EPGMVertex> vertices();

  DataSet<EPGMEdge> edges();

  /** The wanted vertices or edges, as the type says, and perhaps more. */
  @SuppressWarnings("unchecked")
  default <E extends EPGMElement> DataSet<E> elements(Class<E> type, WantedElements wanted) {
    DataSet<E> all = (DataSet<E>) (wanted.kind() == Kind.VERTEX ? vertices() : edges());
    return wanted.read(
        all,
        all.getType(),
        (element, filter, out) -> {
          if (filter.test(element.getId().toByteArray())) {
            out.accept(element);
          }
        });
  }

  /** Its labels and keys, if they are known without a job. */
  default @Nullable Schema schema() {
    return null;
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
}
