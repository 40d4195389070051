/** Internal: what users of Gradoop's own {@code query()} bring along. */
@NullMarked
package io.cypherflow.migration;

import org.jspecify.annotations.NullMarked;
