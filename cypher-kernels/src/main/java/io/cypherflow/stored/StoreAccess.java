package io.cypherflow.stored;

import io.cypherflow.kernel.PerTask;

/**
 * Travels to the tasks, and opens one state of a store there, which may have deltas that are not
 * saved.
 */
public interface StoreAccess extends PerTask<StoreView> {
  /** Whether tasks map its files. Otherwise each copies the columns that it reads. */
  boolean isMapped();
}
