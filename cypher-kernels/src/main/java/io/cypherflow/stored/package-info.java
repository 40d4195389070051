/** Internal: a stored graph as a task sees it: numbered vertices and sorted lists of neighbours. */
@NullMarked
package io.cypherflow.stored;

import org.jspecify.annotations.NullMarked;
