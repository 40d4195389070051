package io.cypherflow;

import java.util.Map;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** A directed edge, which Cypher calls a relationship. */
@NullMarked
public final class Edge extends Element {
  private static final long serialVersionUID = 1;

  private final @Nullable String type;
  private final @Nullable Vertex source;
  private final @Nullable Vertex target;

  /** A reference. */
  public Edge(ElementId id) {
    super(id, null);
    this.type = null;
    this.source = null;
    this.target = null;
  }

  public Edge(
      ElementId id, String type, Vertex source, Vertex target, Map<String, Object> properties) {
    super(id, properties);
    this.type = type;
    this.source = source;
    this.target = target;
  }

  public String type() {
    return loaded(type);
  }

  /** The vertex it leaves, possibly as a reference. */
  public Vertex source() {
    return loaded(source);
  }

  /** The vertex it enters, possibly as a reference. */
  public Vertex target() {
    return loaded(target);
  }
}
