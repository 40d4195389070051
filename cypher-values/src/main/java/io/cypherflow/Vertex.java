package io.cypherflow;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** A vertex, which Cypher calls a node. */
@NullMarked
public final class Vertex extends Element {
  private static final long serialVersionUID = 1;

  private final @Nullable List<String> labels;

  /** A reference. */
  public Vertex(ElementId id) {
    super(id, null);
    this.labels = null;
  }

  public Vertex(ElementId id, List<String> labels, Map<String, Object> properties) {
    super(id, properties);
    this.labels = labels;
  }

  public List<String> labels() {
    return loaded(labels);
  }
}
