/** Internal: what a stage of a task is. */
@NullMarked
package io.cypherflow.kernel;

import org.jspecify.annotations.NullMarked;
