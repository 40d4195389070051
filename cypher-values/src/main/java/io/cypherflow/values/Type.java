package io.cypherflow.values;

import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a value before the query runs. Every type also admits null.
 *
 * @param kinds the kinds it may have
 * @param inner the type of a list's items or a map's values; null means this same type
 */
public record Type(Set<Kind> kinds, @Nullable Type inner) implements Serializable {
  public static final Type NULL = new Type(EnumSet.noneOf(Kind.class), null);
  public static final Type BOOLEAN = of(Kind.BOOLEAN);
  public static final Type INTEGER = of(Kind.INTEGER);
  public static final Type FLOAT = of(Kind.FLOAT);
  public static final Type NUMBER = of(Kind.INTEGER, Kind.FLOAT);
  public static final Type STRING = of(Kind.STRING);
  public static final Type BYTES = of(Kind.BYTES);
  public static final Type BINARY = of(Kind.BINARY);
  public static final Type VERTEX = of(Kind.VERTEX);
  public static final Type EDGE = of(Kind.EDGE);
  public static final Type ELEMENT = of(Kind.VERTEX, Kind.EDGE);
  public static final Type PATH = of(Kind.PATH);
  public static final Type POINT = of(Kind.POINT);
  public static final Type DURATION = of(Kind.DURATION);
  public static final Type INSTANT =
      of(Kind.DATE, Kind.TIME, Kind.LOCAL_TIME, Kind.DATE_TIME, Kind.LOCAL_DATE_TIME);
  public static final Type ANY = new Type(EnumSet.complementOf(EnumSet.of(Kind.NULL)), null);

  /** Whatever a property or parameter can be: anything without vertices and edges in it. */
  public static final Type DATA =
      new Type(
          EnumSet.complementOf(EnumSet.of(Kind.NULL, Kind.VERTEX, Kind.EDGE, Kind.PATH)), null);

  public static final Type LIST = listOf(ANY);
  public static final Type MAP = mapOf(ANY);

  public static Type of(Kind first, Kind... more) {
    return new Type(EnumSet.of(first, more), NULL);
  }

  public static Type listOf(Type item) {
    return new Type(EnumSet.of(Kind.LIST), item);
  }

  public static Type mapOf(Type value) {
    return new Type(EnumSet.of(Kind.MAP), value);
  }

  /** The type of a value that is one of the given ones. */
  public static Type union(Collection<Type> types) {
    return types.stream().reduce(NULL, Type::or);
  }

  public Type or(Type other) {
    if (equals(other) || other.kinds.isEmpty()) {
      return this;
    } else if (kinds.isEmpty()) {
      return other;
    }
    Set<Kind> both = EnumSet.copyOf(kinds);
    both.addAll(other.kinds);
    return new Type(both, inner == null && other.inner == null ? null : item().or(other.item()));
  }

  /** The type of what a list or map of this type holds. */
  public Type item() {
    return inner == null ? this : inner;
  }

  public boolean is(Kind kind) {
    return kinds.size() == 1 && kinds.contains(kind);
  }

  public boolean mayBe(Kind kind) {
    return kinds.contains(kind);
  }

  /** Whether it is certainly a vertex, or certainly an edge. */
  public boolean isElement() {
    return is(Kind.VERTEX) || is(Kind.EDGE);
  }

  /** Whether some value of this type could be of the wanted one. Null always could. */
  public boolean mayBe(Type wanted) {
    return kinds.isEmpty() || !Collections.disjoint(kinds, wanted.kinds);
  }

  /** Whether every value of this type is of the wanted one. */
  public boolean isAlways(Type wanted) {
    return wanted.kinds.containsAll(kinds);
  }

  /** Whether a vertex or an edge, as given, may be in it at any depth. */
  public boolean mayHold(Kind element) {
    return mayBe(element) || mayBe(Kind.PATH) || (inner != null && inner.mayHold(element));
  }

  public boolean mayHoldElements() {
    return mayHold(Kind.VERTEX) || mayHold(Kind.EDGE);
  }

  @Override
  public String toString() {
    return kinds.isEmpty()
        ? "Null"
        : kinds.stream().map(Kind::title).collect(Collectors.joining(" or "));
  }
}
