package io.cypherflow.query;

import io.cypherflow.values.Type;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A value that a clause or a loop binds. Only the id tells two variables apart.
 *
 * @param name for messages and plans; a name that the query did not write starts with {@code #}
 */
public record Variable(int id, String name, Type type) implements Column {
  @Override
  public Variable variable() {
    return this;
  }

  public boolean isNamed() {
    return !name.startsWith("#");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Variable variable && id == variable.id;
  }

  @Override
  public int hashCode() {
    return id;
  }

  @Override
  public String toString() {
    return name;
  }

  /** Hands out the variables of one query. */
  public static final class Factory {
    private int next;

    public Variable named(String name, Type type) {
      return new Variable(next++, name, type);
    }

    public Variable hidden(String role, Type type) {
      return named("#" + role + next, type);
    }

    /** Tests whether a variable was made before this call. */
    public Predicate<Variable> madeSoFar() {
      int count = next;
      return variable -> variable.id < count;
    }
  }
}
