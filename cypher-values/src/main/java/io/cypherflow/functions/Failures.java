package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.function;

import io.cypherflow.CypherException;
import io.cypherflow.ErrorKind;
import io.cypherflow.values.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries an error in a row, to be raised only if that row turns out to be a match. */
public final class Failures {
  /** Throws a failure, and is true of anything else. */
  public static final ScalarFunction RAISE =
      function("raise", Type.ANY)
          .with(ScalarFunction.Trait.SEES_NULL)
          .gives(Type.BOOLEAN)
          .as(a -> raise(a.orNull(0)));

  /** Takes a list of one value and gives that, or else throws the failure that it is given. */
  public static final ScalarFunction ONLY_ITEM =
      function("onlyItem", Type.LIST)
          .typed(types -> types.get(0).item())
          .as(a -> a.list(0).size() == 1 ? a.list(0).get(0) : (Object) raise(a.get(0)));

  private Failures() {}

  public static Object asValue(CypherException failure) {
    return List.of(failure.kind().name(), String.valueOf(failure.getMessage()));
  }

  public static boolean isFailure(@Nullable Object value) {
    return value instanceof List;
  }

  private static boolean raise(@Nullable Object value) {
    if (value instanceof List<?> parts) {
      throw new CypherException(ErrorKind.valueOf((String) parts.get(0)), (String) parts.get(1));
    }
    return true;
  }
}
