/** Internal: runs the steps of a statement that writes, and lays what they give over a graph. */
@NullMarked
package io.cypherflow.overlay;

import org.jspecify.annotations.NullMarked;
