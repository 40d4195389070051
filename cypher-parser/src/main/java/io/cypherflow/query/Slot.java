package io.cypherflow.query;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that one step of a statement that writes leaves for later ones.
 *
 * @param serial holds what the rows are ordered by. Where a step needs that, no two have the same.
 * @param supply where the rows come from, if that is no step but a parameter
 */
public record Slot(int id, List<Variable> variables, Variable serial, @Nullable Supply supply)
    implements Serializable {
  /** The value of a parameter that is a data set. Only the wiring knows what is behind it. */
  public interface Supply extends Serializable {}

  public Slot(int id, List<Variable> variables, Variable serial) {
    this(id, variables, serial, null);
  }

  public List<Variable> columns() {
    return Stream.concat(variables.stream(), Stream.of(serial)).toList();
  }
}
