package io.cypherflow.estimate;

import io.cypherflow.query.Variable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The size of a partial result.
 *
 * @param labels for each element variable, the share of the rows in which it has each label
 * @param skews how unevenly the rows spread over each vertex variable
 */
public record Estimate(double rows, Map<Variable, Map<String, Double>> labels, Set<Skew> skews) {
  /**
   * Hubs make two edges of one kind meet more often than an even spread would.
   *
   * @param kind the edges' types and direction
   * @param factor how many times more often
   */
  record Skew(Variable vertex, String kind, double factor) {}

  public Estimate(double rows, Map<Variable, Map<String, Double>> labels) {
    this(rows, labels, Set.of());
  }

  /** Keeps products of many estimates finite and above zero, so that they can still be ranked. */
  public Estimate {
    rows = Double.isNaN(rows) ? 1 : Math.max(1e-3, Math.min(1e30, rows));
  }

  public Estimate withRows(double other) {
    return new Estimate(other, labels, skews);
  }

  Estimate with(Variable variable, Map<String, Double> shares) {
    Map<Variable, Map<String, Double>> all = new HashMap<>(labels);
    all.put(variable, shares);
    return new Estimate(rows, all, skews);
  }

  /** Scales weights so that they sum to one. */
  static Map<String, Double> shares(Map<String, Double> weights) {
    double total = sum(weights);
    Map<String, Double> shares = new TreeMap<>();
    weights.forEach((label, weight) -> shares.put(label, total > 0 ? weight / total : 0));
    return shares;
  }

  static double sum(Map<String, Double> weights) {
    double total = 0;
    for (double weight : weights.values()) {
      total += weight;
    }
    return total;
  }
}
