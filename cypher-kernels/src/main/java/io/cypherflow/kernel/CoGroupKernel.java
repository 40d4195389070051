package io.cypherflow.kernel;

/** Handles the rows of two inputs that have one key. */
public interface CoGroupKernel {
  void handle(Iterable<byte[]> left, Iterable<byte[]> right, Output out);
}
