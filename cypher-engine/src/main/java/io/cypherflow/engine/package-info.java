/** Internal: joins parser, planner, operators and readers, for the API and the command line. */
@NullMarked
package io.cypherflow.engine;

import org.jspecify.annotations.NullMarked;
