package io.cypherflow.values;

import java.util.function.Consumer;

/** What a function that reads a file gives. It is no value: only {@code UNWIND} can take it. */
public interface Records {
  void forEach(Consumer<Object> consumer);
}
