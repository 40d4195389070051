package io.cypherflow.syntax;

import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A condition on a vertex's labels or an edge's type, such as {@code :A:B} or {@code :A|B}. */
public sealed interface Labels extends Serializable {
  /** Stands for any labels that a statement computes. */
  String COMPUTED = "\0labels";

  /** No condition. */
  static Labels any() {
    return new AllOf(List.of());
  }

  boolean test(List<String> labels);

  /** The condition that nothing passes. */
  static Labels none() {
    return new OneOf(List.of());
  }

  static Labels allOf(List<String> names) {
    return names.size() == 1
        ? new Named(names.get(0))
        : new AllOf(names.stream().<Labels>map(Named::new).toList());
  }

  static Labels anyOf(Collection<Labels> options) {
    List<Labels> distinct = options.stream().filter(it -> !it.equals(none())).distinct().toList();
    return distinct.stream().anyMatch(Labels::isAny)
        ? any()
        : distinct.size() == 1 ? distinct.get(0) : new OneOf(distinct);
  }

  /** Whether adding or removing one of these labels may change who passes. */
  default boolean dependsOn(Collection<String> changed) {
    return !changed.isEmpty()
        && (names()
                .anyMatch(
                    name ->
                        changed.contains(name)
                            || changed.contains(COMPUTED)
                            || name.equals(COMPUTED))
            || SyntaxTrees.contains(this, Wildcard.class::isInstance));
  }

  /** Whether an element with this EPGM label passes. An edge's label is never split. */
  default boolean test(Kind element, String label) {
    return test(element == Kind.VERTEX ? Values.labels(label) : List.of(label));
  }

  /** Whether one edge could pass both conditions. */
  default boolean mayShareEdgeWith(Labels other) {
    Labels both = and(other);
    return both.test(List.of("")) || both.names().anyMatch(name -> both.test(List.of(name)));
  }

  Stream<String> names();

  default boolean isAny() {
    return this instanceof AllOf all && all.parts().isEmpty();
  }

  default Labels and(Labels other) {
    if (isAny() || equals(other)) {
      return other;
    }
    return other.isAny() ? this : new AllOf(List.of(this, other));
  }

  record Named(String name) implements Labels {
    @Override
    public boolean test(List<String> labels) {
      return labels.contains(name);
    }

    @Override
    public Stream<String> names() {
      return Stream.of(name);
    }

    @Override
    public String toString() {
      return Literals.name(name);
    }
  }

  /** {@code $(names)}: all of them, or one. The binder replaces it. */
  record Dynamic(Syntax value, boolean oneIsEnough) implements Labels {
    @Override
    public boolean test(List<String> labels) {
      throw new IllegalStateException("A dynamic label has not been bound");
    }

    @Override
    public Stream<String> names() {
      return Stream.of();
    }
  }

  /** {@code %}: at least one label. */
  record Wildcard() implements Labels {
    @Override
    public boolean test(List<String> labels) {
      return !labels.isEmpty();
    }

    @Override
    public Stream<String> names() {
      return Stream.of();
    }

    @Override
    public String toString() {
      return "%";
    }
  }

  record Not(Labels negated) implements Labels {
    @Override
    public boolean test(List<String> labels) {
      return !negated.test(labels);
    }

    @Override
    public Stream<String> names() {
      return negated.names();
    }

    @Override
    public String toString() {
      return "!" + nested(negated);
    }
  }

  record AllOf(List<Labels> parts) implements Labels {
    @Override
    public boolean test(List<String> labels) {
      return parts.stream().allMatch(part -> part.test(labels));
    }

    @Override
    public Stream<String> names() {
      return parts.stream().flatMap(Labels::names);
    }

    @Override
    public String toString() {
      return parts.stream().map(Labels::nested).collect(Collectors.joining("&"));
    }
  }

  record OneOf(List<Labels> parts) implements Labels {
    @Override
    public boolean test(List<String> labels) {
      return parts.stream().anyMatch(part -> part.test(labels));
    }

    @Override
    public Stream<String> names() {
      return parts.stream().flatMap(Labels::names);
    }

    @Override
    public String toString() {
      return parts.stream().map(Labels::nested).collect(Collectors.joining("|"));
    }
  }

  private static String nested(Labels labels) {
    return labels instanceof AllOf || labels instanceof OneOf
        ? "(" + labels + ")"
        : labels.toString();
  }
}
