package io.cypherflow.scan;

import io.cypherflow.kernel.Opener;
import io.cypherflow.kernel.PerTask;
import io.cypherflow.kernel.Task;
import io.cypherflow.values.Kind;

/**
 * One read of some of a graph's vertices, or of some of its edges, and what turns them into rows.
 */
public interface ElementPass extends Selection, Opener<ElementHandler> {
  String name();

  /** A pass over every element of a kind. */
  record Whole(Kind kind, String name, PerTask<ElementHandler> handler) implements ElementPass {
    @Override
    public ElementHandler open(Task task) {
      return handler.create();
    }
  }
}
