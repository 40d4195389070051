/** Internal: the logical plan. It is plain data and knows nothing of Flink. */
@NullMarked
package io.cypherflow.plan;

import org.jspecify.annotations.NullMarked;
