package io.cypherflow.physical;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What {@code EXPLAIN} says of one operator, and what names its Flink task.
 *
 * @param id tells it from all others in its plan
 * @param layout null where its rows have a form of their own, such as walks
 * @param rows the estimate, or NaN if there is none
 */
public record Caption(int id, String text, @Nullable Layout layout, double rows)
    implements Serializable {
  /** What {@code PROFILE} counts its rows under. */
  public String counter() {
    return "rows " + id;
  }
}
