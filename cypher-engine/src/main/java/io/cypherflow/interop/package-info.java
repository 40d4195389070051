/** Internal: what a graph needs to keep its meaning on its way through Gradoop's operators. */
@NullMarked
package io.cypherflow.interop;

import org.jspecify.annotations.NullMarked;
