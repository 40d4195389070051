package io.cypherflow.flow;

import java.io.Serializable;

/** Travels to each parallel task, and there makes that task's own code and state. */
public interface PerTask<T> extends Serializable {
  T create();
}
