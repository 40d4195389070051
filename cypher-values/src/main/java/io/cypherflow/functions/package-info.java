/** Internal: the operators, functions and aggregates of Cypher, and their registry. */
@NullMarked
package io.cypherflow.functions;

import org.jspecify.annotations.NullMarked;
