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
   * Takes the {@link CypherTable values} of the arguments, and gives a list of the outputs for each
   * result.
   */
  Iterable<? extends List<?>> call(List<@Nullable Object> arguments);
}
