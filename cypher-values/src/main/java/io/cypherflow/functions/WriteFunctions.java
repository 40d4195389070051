package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.Trait.RANDOM;
import static io.cypherflow.functions.ScalarFunction.Trait.SEEDED;
import static io.cypherflow.functions.ScalarFunction.Trait.SEES_NULL;
import static io.cypherflow.functions.ScalarFunction.function;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.GraphPath;
import io.cypherflow.Vertex;
import io.cypherflow.values.Literals;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Seeds;
import io.cypherflow.values.Type;
import java.util.List;
import java.util.UUID;

/** What the plans of statements that write are made with. No query can name these. */
public final class WriteFunctions {
  /** Gives its second argument, unless the first says that it was read from a deleted element. */
  public static final ScalarFunction UNLESS_DELETED =
      function("unlessDeleted", Type.BOOLEAN, Type.ANY)
          .with(SEES_NULL)
          .typed(types -> types.get(1))
          .as(
              a -> {
                if (Boolean.TRUE.equals(a.orNull(0))) {
                  throw deleted();
                }
                return a.orNull(1);
              });

  /** Raises the error with a kind's name and a message, whose {@code %s} is the last argument. */
  public static final ScalarFunction FAIL =
      function("fail", Type.STRING, Type.STRING, Type.ANY)
          .with(SEES_NULL)
          .as(
              a -> {
                throw new CypherException(
                    ErrorKind.valueOf(a.string(0)),
                    a.string(1).replace("%s", Literals.start(a.orNull(2), 200)));
              });

  /** The vertices that deleting a value deletes. */
  public static final ScalarFunction VERTICES_IN =
      function("verticesIn", Type.ANY)
          .gives(Type.listOf(Type.VERTEX))
          .as(
              a ->
                  a.get(0) instanceof GraphPath path
                      ? path.vertices()
                      : a.get(0) instanceof Vertex vertex ? List.of(vertex) : List.of());

  public static final ScalarFunction LESSER_VERTEX = oneOfTwo("lesser", true);
  public static final ScalarFunction GREATER_VERTEX = oneOfTwo("greater", false);

  private static final ScalarFunction SEEDED_RAND =
      seeded("seededRand").gives(Type.FLOAT).as(a -> (draw(a, 0) >>> 11) * 0x1p-53);

  /** With the bits of version 4. */
  private static final ScalarFunction SEEDED_UUID =
      seeded("seededUUID")
          .gives(Type.STRING)
          .as(
              a ->
                  new UUID((draw(a, 0) & ~0xF000L) | 0x4000L, draw(a, 1) >>> 2 | Long.MIN_VALUE)
                      .toString());

  private WriteFunctions() {}

  /** What stands for {@code rand} or {@code randomUUID} where each run must draw the same. */
  public static ScalarFunction seededLike(ScalarFunction random) {
    return random.equals(StringFunctions.RANDOM_UUID) ? SEEDED_UUID : SEEDED_RAND;
  }

  public static CypherException deleted() {
    return new CypherException(
        ErrorKind.ENTITY_NOT_FOUND, "The statement cannot read an element that it has deleted");
  }

  /** It takes a seed, the row's serial, and how often it has been called for that row. */
  private static ScalarFunction.Builder seeded(String name) {
    return function(name, Type.INTEGER, Type.ANY).optional(Type.INTEGER).with(RANDOM, SEEDED);
  }

  private static long draw(Arguments arguments, int half) {
    long seed = Seeds.derive(arguments.integer(0), 2 * arguments.integer(2) + half);
    return Seeds.derive(seed, OrderKey.of(arguments.get(1)));
  }

  private static ScalarFunction oneOfTwo(String name, boolean lesser) {
    return function(name, Type.VERTEX, Type.VERTEX)
        .gives(Type.VERTEX)
        .as(a -> a.get((OrderKey.compare(a.get(0), a.get(1)) < 0) == lesser ? 0 : 1));
  }
}
