package io.cypherflow.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Handles two rows with one key. In an outer join, the right one is null for a row without a match.
 */
public interface PairKernel {
  void handle(byte[] left, byte @Nullable [] right, Output out);
}
