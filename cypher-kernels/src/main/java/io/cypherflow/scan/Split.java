package io.cypherflow.scan;

import java.io.Serializable;
import java.util.function.Consumer;

/** A part of a source that one task reads in one go. */
public interface Split extends Serializable {
  /** The cursor is valid only during the call. */
  void read(Consumer<ElementCursor> consumer);
}
