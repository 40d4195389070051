package io.cypherflow.source;

import io.cypherflow.flow.Branches;
import io.cypherflow.flow.Chain;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.GraphFacts;
import io.cypherflow.values.Kind;
import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.jspecify.annotations.Nullable;

/** A graph in an execution environment: a source of splits, or the data sets of a Gradoop graph. */
public interface FlinkGraph extends GraphFacts {
  ExecutionEnvironment environment();

  /** Passes each element that the pass may want to its handler. */
  Chain scan(ElementPass pass);

  /** The same for a pass that reads broadcast inputs. */
  default Chain scan(ElementPass pass, List<DataSet<byte[]>> broadcasts) {
    if (broadcasts.isEmpty()) {
      return scan(pass);
    }
    // The broadcasts may come from these very elements, which must therefore not wait for them.
    return ImageCursor.scan(
        Branches.of(scan(ImageCursor.capturing(pass, defaultGraph()))).read(), pass, broadcasts);
  }

  /**
   * Null unless it drops the rows of edges that lack an end. Then it is the graph whose scans give
   * them too, so that they can be counted.
   */
  default @Nullable FlinkGraph withUnmatched() {
    return null;
  }

  /** The same graph for a reader of all its elements, which finds repeated ids by itself. */
  default FlinkGraph withoutIdCheck() {
    return this;
  }

  /** The same graph, whose scans no longer give what the running statement has deleted. */
  default FlinkGraph withoutDeleted() {
    return this;
  }

  /** The graph's heads for Gradoop's operators. A logical graph has one. */
  DataSet<EPGMGraphHead> heads();

  /** Whole vertices, for Gradoop's operators and for graph results. */
  DataSet<EPGMVertex> vertices();

  DataSet<EPGMEdge> edges();

  /** The wanted vertices or edges, as the type says, and perhaps more. */
  @SuppressWarnings("unchecked")
  default <E extends EPGMElement> DataSet<E> elements(Class<E> type, WantedElements wanted) {
    return wanted.among((DataSet<E>) (wanted.kind() == Kind.VERTEX ? vertices() : edges()));
  }
}
