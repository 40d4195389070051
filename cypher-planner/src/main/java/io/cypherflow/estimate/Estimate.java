package io.cypherflow.estimate;

import io.cypherflow.query.Variable;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * The size of a partial result.
 *
 * @param labels for each element variable, the share of the rows in which it has each label
 */
public record Estimate(double rows, Map<Variable, Map<String, Double>> labels) {
  /** Keeps products of many estimates finite and above zero, so that they can still be ranked. */
  public Estimate {
    rows = Double.isNaN(rows) ? 1 : Math.max(1e-3, Math.min(1e30, rows));
  }

  public Estimate withRows(double other) {
    return new Estimate(other, labels);
  }

  Estimate with(Variable variable, Map<String, Double> shares) {
    Map<Variable, Map<String, Double>> all = new HashMap<>(labels);
    all.put(variable, shares);
    return new Estimate(rows, all);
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
