/**
 * Internal: what the tasks of a step that writes do: they turn rows into whole images of elements.
 */
@NullMarked
package io.cypherflow.change;

import org.jspecify.annotations.NullMarked;
