package io.cypherflow.eval;

import io.cypherflow.syntax.Syntax.Loop;
import io.cypherflow.values.Cancellation;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Comprehensions, quantifiers and {@code reduce}. */
final class Comprehensions {
  private Comprehensions() {}

  static Evaluator iterate(
      Loop loop, Evaluator list, Cell item, Evaluator where, Evaluator result) {
    return over(
        list,
        items ->
            loop == Loop.LIST
                ? comprehend(items, item, where, result)
                : quantify(loop, items, item, where));
  }

  static Evaluator reduce(
      Evaluator list, Cell item, Evaluator start, Cell accumulator, Evaluator step) {
    return over(
        list,
        items -> {
          accumulator.set(start.evaluate());
          for (Object current : items) {
            Cancellation.check();
            item.set(current);
            accumulator.set(step.evaluate());
          }
          return accumulator.evaluate();
        });
  }

  static Evaluator allReduce(
      Evaluator list,
      Cell item,
      Evaluator start,
      Cell accumulator,
      Evaluator step,
      Evaluator check) {
    return over(
        list,
        items -> {
          accumulator.set(start.evaluate());
          return quantify(
              Loop.ALL,
              items,
              item,
              () -> {
                accumulator.set(step.evaluate());
                return check.truth();
              });
        });
  }

  private interface Body {
    @Nullable Object apply(List<?> items);
  }

  private static Evaluator over(Evaluator list, Body body) {
    return () -> {
      Object value = list.evaluate();
      if (value != null && !(value instanceof List)) {
        throw Errors.expected("IN", "a list", value);
      }
      return value == null ? null : body.apply((List<?>) value);
    };
  }

  private static List<@Nullable Object> comprehend(
      List<?> items, Cell item, Evaluator where, Evaluator result) {
    List<@Nullable Object> results = new ArrayList<>();
    for (Object current : items) {
      Cancellation.check();
      item.set(current);
      if (where.holds()) {
        Limits.checkList(results.size() + 1L);
        results.add(result.evaluate());
      }
    }
    return results;
  }

  private static @Nullable Boolean quantify(Loop loop, List<?> items, Cell item, Evaluator where) {
    // ALL looks for a false item, and the others for true ones.
    int enough = loop == Loop.SINGLE ? 2 : 1;
    int found = 0;
    boolean unknown = false;
    for (Object current : items) {
      Cancellation.check();
      item.set(current);
      Boolean truth = where.truth();
      if (truth == null) {
        unknown = true;
      } else if (truth != (loop == Loop.ALL) && ++found == enough) {
        return loop == Loop.ANY;
      }
    }
    return unknown ? null : loop == Loop.SINGLE ? found == 1 : loop != Loop.ANY;
  }
}
