/** Internal: opens a graph in whichever format it has. */
@NullMarked
package io.cypherflow.opening;

import org.jspecify.annotations.NullMarked;
