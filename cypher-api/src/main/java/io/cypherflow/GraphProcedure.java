package io.cypherflow;

import java.util.List;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * A procedure that is a dataflow over the whole graph. It is built once for each {@code CALL},
 * whose arguments must be constants.
 */
@NullMarked
@FunctionalInterface
public interface GraphProcedure {
  /**
   * Builds the dataflow, and must start no job.
   *
   * @param graph the graph that the query runs on
   * @param arguments the values of the arguments, as {@link CypherTable} describes them
   * @return a row or tuple of the outputs for each result. Gradoop's vertices and edges stand for
   *     themselves.
   */
  DataSet<?> call(LogicalGraph graph, List<@Nullable Object> arguments);
}
