package io.cypherflow.values;

import java.io.Serializable;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What must hold for all elements with a label.
 *
 * @param name empty if it was given none
 * @param type for {@link Rule#TYPE} as a query writes it, and else empty
 */
public record Constraint(
    String name, Kind kind, String label, List<String> keys, Rule rule, String type)
    implements Serializable {
  /** What it demands of the values of its keys. */
  public enum Rule {
    /** No two elements have the same. It does not apply to one that lacks a key. */
    UNIQUE,
    /** Each element has all of them. */
    EXISTS,
    /** Both of these. */
    KEY,
    /** A value that is there has the type. */
    TYPE,
    /** Nothing. It only has a store keep an index of them, and travels as a constraint does. */
    INDEX
  }

  /** What stands for the constraint of a name, whatever that demands, or for the index. */
  public static Constraint named(String name, boolean isIndex) {
    return new Constraint(name, Kind.VERTEX, "", List.of(), isIndex ? Rule.INDEX : Rule.UNIQUE, "");
  }

  public boolean isIndex() {
    return rule == Rule.INDEX;
  }

  /** Whether a store indexes its keys in the vertices that have an EPGM label. */
  public boolean indexes(String epgmLabel) {
    return kind == Kind.VERTEX
        && (isIndex() || isUnique())
        && Values.labels(epgmLabel).contains(label);
  }

  public boolean isUnique() {
    return rule == Rule.UNIQUE || rule == Rule.KEY;
  }

  public boolean requiresValues() {
    return rule == Rule.EXISTS || rule == Rule.KEY;
  }

  /** Whether the two demand the same, whatever they are called. */
  public boolean isLike(Constraint other) {
    return kind == other.kind
        && label.equals(other.label)
        && Set.copyOf(keys).equals(Set.copyOf(other.keys))
        && rule == other.rule
        && type.equals(other.type);
  }

  /** Its name, or one that follows from what it demands. */
  public String shownName() {
    return !name.isEmpty()
        ? name
        : (isIndex() ? "index_" : "constraint_")
            + HexFormat.of().toHexDigits((kind.name() + this).hashCode());
  }

  @Override
  public String toString() {
    return (name.isEmpty() ? "" : Literals.name(name) + " ")
        + "on :"
        + Literals.name(label)
        + keys.stream().map(Literals::name).collect(Collectors.joining(", ", "(", ")"))
        + switch (rule) {
          case UNIQUE, INDEX -> "";
          case EXISTS -> " IS NOT NULL";
          case KEY -> " IS KEY";
          case TYPE -> " IS :: " + type;
        };
  }
}
