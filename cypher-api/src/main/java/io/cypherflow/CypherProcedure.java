package io.cypherflow;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * A procedure that tasks call for each row. It must be serializable, and may be called again after
 * a failure.
 */
@NullMarked
@FunctionalInterface
public interface CypherProcedure extends Serializable {
  /**
   * Computes the results for one row.
   *
   * @param arguments the values of the arguments, as {@link CypherTable} describes them
   * @return a list for each result, with a value for each output of the procedure's signature
   */
  Iterable<? extends List<?>> call(List<@Nullable Object> arguments);
}
