package io.cypherflow.epgm;

import io.cypherflow.scan.ElementCursor;
import org.gradoop.common.model.impl.pojo.EPGMElement;

/** The cursor of a source that has Gradoop's types, and knows the graphs of its elements. */
public interface StoredCursor extends ElementCursor {
  EPGMElement stored();
}
