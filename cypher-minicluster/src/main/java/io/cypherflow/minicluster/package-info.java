/** Internal: the embedded cluster, and all else that knows Flink from within. */
@NullMarked
package io.cypherflow.minicluster;

import org.jspecify.annotations.NullMarked;
