package io.cypherflow.scan;

import io.cypherflow.kernel.Output;

/** Turns the elements that a source reads into rows. */
public interface ElementHandler {
  void scan(ElementCursor element, Output out);

  /** Emits what was held back. Called after the task's last element. */
  default void flush(Output out) {}
}
