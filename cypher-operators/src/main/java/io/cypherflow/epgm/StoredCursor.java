package io.cypherflow.epgm;

import io.cypherflow.scan.ElementCursor;
import java.util.function.BiConsumer;
import org.gradoop.common.model.impl.pojo.EPGMElement;

/** The cursor of a source that has Gradoop's types, and knows the graphs of its elements. */
public interface StoredCursor extends ElementCursor {
  EPGMElement stored();

  /** Visits each property with its {@link ExactValues exact value}. */
  void forEachExact(BiConsumer<String, Object> visitor);

  /** The twelve bytes of each graph that a vertex or an edge is in. They must not be changed. */
  byte[] graphs();
}
