package io.cypherflow;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function of a program's own. It is sent to the cluster, and must give the same result for the
 * same arguments: calls may be moved, repeated or made in advance.
 */
@FunctionalInterface
public interface CypherFunction extends Serializable {
  /**
   * Computes one value.
   *
   * @param arguments values as in {@link CypherTable}, nulls included, but no vertex, edge or path
   * @return a value of the same kinds
   */
  @Nullable Object apply(List<@Nullable Object> arguments);
}
