/** Internal: the checked query, in which names are resolved, types known and constants folded. */
@NullMarked
package io.cypherflow.query;

import org.jspecify.annotations.NullMarked;
