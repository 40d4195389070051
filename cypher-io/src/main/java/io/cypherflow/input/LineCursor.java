package io.cypherflow.input;

import io.cypherflow.scan.ElementCursor;
import org.apache.flink.core.fs.Path;

/** An element that is one line of a file. */
public abstract class LineCursor extends TextLine implements ElementCursor {
  protected LineCursor(Path file) {
    super(file);
  }
}
