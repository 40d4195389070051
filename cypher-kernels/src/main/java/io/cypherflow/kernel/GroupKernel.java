package io.cypherflow.kernel;

/** Handles all rows with one key. */
public interface GroupKernel {
  void handle(Iterable<byte[]> rows, Output out);
}
