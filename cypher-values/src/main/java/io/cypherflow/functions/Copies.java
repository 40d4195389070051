package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.function;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A query on each graph of a collection sees a copy of an element for each graph that it is in, so
 * that no two graphs touch. A copy's id is the original's, XORed with a hash of the graph's.
 */
public final class Copies {
  /**
   * Takes a value and the id of its graph. Gives it with a reference to the original of each
   * element.
   */
  public static final ScalarFunction ORIGINAL =
      function("original", Type.ANY, Type.STRING)
          .with(ScalarFunction.Trait.NEVER_FAILS)
          .typed(types -> types.get(0))
          .as(a -> originals(a.get(0), a.string(1)));

  private Copies() {}

  /** Turns an id into its copy's, and back. */
  public static ElementId toggle(ElementId id, ElementId graph) {
    SplittableRandom mask =
        new SplittableRandom(new SplittableRandom(graph.high()).nextLong() + graph.low());
    return new ElementId(id.high() ^ mask.nextLong(), id.low() ^ mask.nextInt());
  }

  private static @Nullable Object originals(Object value, String digits) {
    ElementId graph =
        new ElementId(
            HexFormat.fromHexDigitsToLong(digits, 0, 16), HexFormat.fromHexDigits(digits, 16, 24));
    return Values.replaceElements(
        value,
        copy ->
            copy instanceof Vertex
                ? new Vertex(toggle(copy.id(), graph))
                : new Edge(toggle(copy.id(), graph)));
  }
}
