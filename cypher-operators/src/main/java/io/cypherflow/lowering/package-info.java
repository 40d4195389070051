/** Internal: turns each operator of a plan into Flink operators. */
@NullMarked
package io.cypherflow.lowering;

import org.jspecify.annotations.NullMarked;
