/** Internal: the interface through which plans read a graph, and the graphs that are not files. */
@NullMarked
package io.cypherflow.scan;

import org.jspecify.annotations.NullMarked;
