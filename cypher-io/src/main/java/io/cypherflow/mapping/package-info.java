/** Internal: users' tables as a graph, by SQL/PGQ's {@code CREATE PROPERTY GRAPH}. */
@NullMarked
package io.cypherflow.mapping;

import org.jspecify.annotations.NullMarked;
