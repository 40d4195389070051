package io.cypherflow.values;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Demands that no two elements with a label have the same values for some keys. It does not apply
 * to an element that lacks one of them.
 *
 * @param name empty if it was given none
 */
public record UniqueConstraint(String name, Kind kind, String label, List<String> keys)
    implements Serializable {

  /** Whether the two demand the same, whatever they are called. */
  public boolean isLike(UniqueConstraint other) {
    return kind == other.kind
        && label.equals(other.label)
        && Set.copyOf(keys).equals(Set.copyOf(other.keys));
  }

  @Override
  public String toString() {
    return (name.isEmpty() ? "" : Literals.name(name) + " ")
        + "on :"
        + Literals.name(label)
        + keys.stream().map(Literals::name).collect(Collectors.joining(", ", "(", ")"));
  }
}
