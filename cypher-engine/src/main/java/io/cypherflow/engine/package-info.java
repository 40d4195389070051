/**
 * Internal: joins parser, planner, operators and readers, for the API, the command line and the
 * server.
 */
@NullMarked
package io.cypherflow.engine;

import org.jspecify.annotations.NullMarked;
