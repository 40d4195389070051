/** Internal: what the planner knows about a graph, and the file that holds it. */
@NullMarked
package io.cypherflow.statistics;

import org.jspecify.annotations.NullMarked;
