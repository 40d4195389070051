package io.cypherflow.kernel;

import java.io.Serializable;

/** Travels to each parallel task, and there makes that task's own code and state. */
public interface PerTask<T> extends Serializable {
  T create();
}
