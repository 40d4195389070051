package io.cypherflow;

import io.cypherflow.values.Literals;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * A vertex or an edge. Elements are equal when their ids are. Those in a result have all their
 * data; those that a query passes to a function are references, which have only an id.
 */
@NullMarked
public abstract sealed class Element implements Serializable permits Vertex, Edge {
  private static final long serialVersionUID = 1;

  private final ElementId id;
  private final @Nullable Map<String, Object> properties;

  Element(ElementId id, @Nullable Map<String, Object> properties) {
    this.id = id;
    this.properties = properties;
  }

  public final ElementId id() {
    return id;
  }

  public final Map<String, Object> properties() {
    return loaded(properties);
  }

  /** Whether this is only an id, with no labels, type, ends or properties. */
  public final boolean isReference() {
    return properties == null;
  }

  final <T> T loaded(@Nullable T data) {
    if (data == null) {
      throw new IllegalStateException("Element " + id + " is a reference and has no data");
    }
    return data;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Element element
        && (this instanceof Vertex) == (element instanceof Vertex)
        && id.equals(element.id);
  }

  @Override
  public final int hashCode() {
    return id.hashCode();
  }

  @Override
  public final String toString() {
    return Literals.of(this);
  }
}
