package io.cypherflow.vector;

import io.cypherflow.embedding.ColumnVector;

/**
 * A function as a loop over arrays. It knows only the usual types, and raises no error. For all
 * else it gives up, and the batch takes the general path, which defines the meaning.
 */
interface VectorOperation {
  /** Fills an empty vector, or gives false. */
  boolean apply(ColumnVector[] arguments, int size, ColumnVector out);
}
