/** Internal: turns a physical plan into Flink's operators. */
@NullMarked
package io.cypherflow.lowering;

import org.jspecify.annotations.NullMarked;
