package io.cypherflow.aggregate;

import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Counts;
import java.util.List;

/** Reads how many rows the current one stands for. */
final class Weights {
  private final Evaluator[] factors;

  Weights(Inputs inputs, List<Variable> columns) {
    factors = columns.stream().map(inputs::compile).toArray(Evaluator[]::new);
  }

  long product() {
    long product = 1;
    for (Evaluator factor : factors) {
      // A row that an outer join has padded stands for itself.
      product = factor.evaluate() instanceof Long count ? Counts.multiply(product, count) : product;
    }
    return product;
  }
}
