/** Internal: the Flink job that computes a graph's statistics. */
@NullMarked
package io.cypherflow.census;

import org.jspecify.annotations.NullMarked;
