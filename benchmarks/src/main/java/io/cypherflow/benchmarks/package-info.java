/** Times Cypherflow beside its peers, each in processes of its own. */
@NullMarked
package io.cypherflow.benchmarks;

import org.jspecify.annotations.NullMarked;
