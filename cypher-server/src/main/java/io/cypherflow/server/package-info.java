/** A server for Bolt 5, the protocol of Neo4j's drivers. */
@NullMarked
package io.cypherflow.server;

import org.jspecify.annotations.NullMarked;
