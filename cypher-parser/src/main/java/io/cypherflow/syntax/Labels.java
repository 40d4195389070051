package io.cypherflow.syntax;

import io.cypherflow.values.Kind;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Values;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A condition on a vertex's labels or an edge's type, such as {@code :A:B} or {@code :A|B}. */
public sealed interface Labels extends Serializable {
  /** No condition. */
  static Labels any() {
    return new AllOf(List.of());
  }

  boolean test(List<String> labels);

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
