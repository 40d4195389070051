/** Internal: the kernels that match a pattern by lookups in a stored graph. */
@NullMarked
package io.cypherflow.traversal;

import org.jspecify.annotations.NullMarked;
