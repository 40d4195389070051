package io.cypherflow.functions;

import io.cypherflow.CypherPoint;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Points;
import io.cypherflow.values.Type;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The functions on points and on vectors. */
final class GeometryFunctions {
  private GeometryFunctions() {}

  static List<ScalarFunction> all() {
    return List.of(
        ScalarFunction.function("point", Type.MAP.or(Type.ELEMENT))
            .gives(Type.POINT)
            .as(a -> Points.of(a.map(0))),
        ScalarFunction.function("point.distance", Type.ANY, Type.ANY)
            .with(ScalarFunction.Trait.NEVER_FAILS)
            .gives(Type.FLOAT)
            .as(
                a ->
                    a.get(0) instanceof CypherPoint from && a.get(1) instanceof CypherPoint to
                        ? Points.distance(from, to)
                        : null),
        ScalarFunction.function("point.withinBBox", Type.ANY, Type.ANY, Type.ANY)
            .with(ScalarFunction.Trait.NEVER_FAILS)
            .gives(Type.BOOLEAN)
            .as(
                a ->
                    a.get(0) instanceof CypherPoint point
                            && a.get(1) instanceof CypherPoint low
                            && a.get(2) instanceof CypherPoint high
                        ? Points.isWithin(point, low, high)
                        : null),
        ScalarFunction.function("vector.similarity.euclidean", Type.LIST, Type.LIST)
            .gives(Type.FLOAT)
            .as(a -> euclidean(vector(a, 0), vector(a, 1))),
        ScalarFunction.function("vector.similarity.cosine", Type.LIST, Type.LIST)
            .gives(Type.FLOAT)
            .as(a -> cosine(vector(a, 0), vector(a, 1))));
  }

  /** Neo4j computes these in 32 bits, as its indexes do. */
  private static float[] vector(Arguments both, int index) {
    List<@Nullable Object> items = both.list(index);
    if (items.isEmpty() || items.size() != both.list(1 - index).size()) {
      throw Errors.argument("Two vectors need the same number of dimensions, and at least one");
    }
    Limits.checkList(items.size());
    float[] vector = new float[items.size()];
    for (int i = 0; i < vector.length; i++) {
      if (!(items.get(i) instanceof Number number) || !Float.isFinite(number.floatValue())) {
        throw Errors.expected("A vector", "finite numbers", items.get(i));
      }
      vector[i] = number.floatValue();
    }
    return vector;
  }

  private static double euclidean(float[] a, float[] b) {
    float squares = 0;
    for (int i = 0; i < a.length; i++) {
      squares += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return 1 / (1 + squares);
  }

  private static double cosine(float[] a, float[] b) {
    double first = length(a);
    double second = length(b);
    float product = 0;
    for (int i = 0; i < a.length; i++) {
      product += (float) (a[i] / first) * (float) (b[i] / second);
    }
    return Math.max(0, (1 + product) / 2);
  }

  private static double length(float[] vector) {
    double length =
        Math.sqrt(
            IntStream.range(0, vector.length)
                .mapToDouble(i -> (double) vector[i] * vector[i])
                .sum());
    if (length == 0) {
      throw Errors.argument("A vector of zeros has no direction, and so no cosine");
    }
    return length;
  }
}
