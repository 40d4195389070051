/**
 * Internal: runs statements that write: as one lazy dataflow, or step by step for a session that
 * keeps them.
 */
@NullMarked
package io.cypherflow.writing;

import org.jspecify.annotations.NullMarked;
