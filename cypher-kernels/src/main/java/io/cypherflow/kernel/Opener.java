package io.cypherflow.kernel;

import java.io.Serializable;

/** Like {@link PerTask}, for what needs its task's broadcast inputs or counters. */
public interface Opener<K> extends Serializable {
  K open(Task task);
}
