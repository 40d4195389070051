package io.cypherflow.algorithms;

import io.cypherflow.kernel.Output;
import java.io.Serializable;

/**
 * An algorithm in rounds. What a shard sends in one arrives in the next. Messages come in any
 * order, so a program must get the same from each: it sums integers, not floats, and breaks every
 * tie.
 */
interface ShardProgram extends Serializable {
  /** Gives whether the shard needs another round. All get one if any does. */
  boolean round(Shard shard);

  /** A program that ends a procedure. */
  interface Reporting extends ShardProgram {
    /** Gives the procedure's rows, from what the last round has left. */
    void report(Shard shard, Output out);
  }
}
