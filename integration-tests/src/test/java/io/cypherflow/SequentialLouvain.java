package io.cypherflow;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Louvain's method one node at a time, on a matrix of weights. Vertices are numbered from zero. */
final class SequentialLouvain {
  private final double[][] weights;
  private final double all;

  <E> SequentialLouvain(org.jgrapht.Graph<Long, E> graph) {
    weights = new double[graph.vertexSet().size()][graph.vertexSet().size()];
    for (E edge : graph.edgeSet()) {
      int from = graph.getEdgeSource(edge).intValue();
      int to = graph.getEdgeTarget(edge).intValue();
      weights[from][to] += graph.getEdgeWeight(edge);
      weights[to][from] += graph.getEdgeWeight(edge);
    }
    all = Arrays.stream(degrees(weights)).sum();
  }

  private static double[] degrees(double[][] matrix) {
    return Arrays.stream(matrix).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
  }

  double modularity(Map<Long, ?> communities) {
    double[] degrees = degrees(weights);
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      for (int j = 0; j < weights.length; j++) {
        sum +=
            communities.get((long) i).equals(communities.get((long) j))
                ? weights[i][j] - degrees[i] * degrees[j] / all
                : 0;
      }
    }
    return sum / all;
  }

  Map<Long, Integer> communities() {
    int size = weights.length;
    int[] nodeOf = IntStream.range(0, size).toArray();
    while (true) {
      double[][] level = new double[size][size];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          level[nodeOf[i]][nodeOf[j]] += weights[i][j];
        }
      }
      int[] moved = move(level);
      if (IntStream.range(0, size).allMatch(i -> moved[i] == i)) {
        return IntStream.range(0, size)
            .boxed()
            .collect(Collectors.toMap(Integer::longValue, i -> nodeOf[i]));
      }
      Arrays.setAll(nodeOf, i -> moved[nodeOf[i]]);
    }
  }

  private int[] move(double[][] level) {
    double[] degrees = degrees(level);
    double[] totals = degrees.clone();
    int[] community = IntStream.range(0, level.length).toArray();
    for (boolean moving = true; moving; ) {
      moving = false;
      for (int node = 0; node < level.length; node++) {
        int best = community[node];
        totals[best] -= degrees[node];
        double[] gains = new double[level.length];
        for (int other = 0; other < level.length; other++) {
          gains[community[other]] += other == node ? 0 : level[node][other];
          gains[other] -= degrees[node] * totals[other] / all;
        }
        for (int other = 0; other < level.length; other++) {
          best =
              level[node][other] > 0 && gains[community[other]] > gains[best] + 1e-9
                  ? community[other]
                  : best;
        }
        moving |= best != community[node];
        community[node] = best;
        totals[best] += degrees[node];
      }
    }
    return community;
  }
}
