/**
 * Internal: the few Flink operators that all others are built from. They all take and give rows.
 */
@NullMarked
package io.cypherflow.flow;

import org.jspecify.annotations.NullMarked;
