package io.cypherflow.benchmarks;

import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.tuple.Tuple2;
import org.gradoop.flink.algorithms.gelly.connectedcomponents.ValueWeaklyConnectedComponents;
import org.gradoop.flink.algorithms.gelly.pagerank.PageRank;
import org.gradoop.flink.io.impl.csv.indexed.IndexedCSVDataSource;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.epgm.LogicalGraph;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * Runs Gradoop's Gelly algorithms. Of its two ways to find components, this is the one on numbers.
 */
public final class GellyPeer {
  private GellyPeer() {}

  /** Takes the graph's folder and the algorithm. Prints how many ranks or components there are. */
  public static void main(String[] arguments) throws Exception {
    GradoopFlinkConfig config = GradoopFlinkConfig.createConfig(GradoopPeer.environment());
    // The source's own getLogicalGraph() adds joins, with which Flink's optimizer fills the heap.
    GraphCollection all = new IndexedCSVDataSource(arguments[0], config).getGraphCollection();
    LogicalGraph graph =
        config
            .getLogicalGraphFactory()
            .fromDataSets(all.getGraphHeads(), all.getVertices(), all.getEdges());
    System.out.println(arguments[1].equals("pageRank") ? ranks(graph) : components(graph));
  }

  private static long ranks(LogicalGraph graph) throws Exception {
    return graph
        .callForGraph(new PageRank<>("rank", 0.85, 20, true))
        .getVertices()
        .filter(vertex -> vertex.getPropertyValue("rank").getDouble() > 0)
        .count();
  }

  private static long components(LogicalGraph graph) throws Exception {
    DataSet<Tuple2<Long, Long>> components =
        graph.callForValue(new ValueWeaklyConnectedComponents<>(Integer.MAX_VALUE));
    return components.distinct(1).count();
  }
}
