/** Internal: plans the moves of a traversal. */
@NullMarked
package io.cypherflow.route;

import org.jspecify.annotations.NullMarked;
