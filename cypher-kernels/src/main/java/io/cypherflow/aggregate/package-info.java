/** Internal: grouping and limits. */
@NullMarked
package io.cypherflow.aggregate;

import org.jspecify.annotations.NullMarked;
