/** Internal: the dataflow that numbers a graph's vertices, sorts its edges and counts both. */
@NullMarked
package io.cypherflow.build;

import org.jspecify.annotations.NullMarked;
