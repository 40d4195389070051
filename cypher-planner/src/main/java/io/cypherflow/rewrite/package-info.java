/** Internal: the passes over a finished plan. The planner lists them in order. */
@NullMarked
package io.cypherflow.rewrite;

import org.jspecify.annotations.NullMarked;
