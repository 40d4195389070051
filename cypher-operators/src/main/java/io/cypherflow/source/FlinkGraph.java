package io.cypherflow.source;

import io.cypherflow.flow.Chain;
import io.cypherflow.scan.ElementPass;
import io.cypherflow.scan.GraphFacts;
import io.cypherflow.values.Kind;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;

/** A graph in an execution environment: a source of splits, or the data sets of a Gradoop graph. */
public interface FlinkGraph extends GraphFacts {
  ExecutionEnvironment environment();

  /** Passes each element that the pass may want to its handler. */
  Chain scan(ElementPass pass);

  /** The graph's heads for Gradoop's operators. A logical graph has one. */
  DataSet<EPGMGraphHead> heads();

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
}
