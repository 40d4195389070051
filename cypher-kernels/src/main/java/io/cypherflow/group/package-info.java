/** Hash aggregation over batches. */
@NullMarked
package io.cypherflow.group;

import org.jspecify.annotations.NullMarked;
