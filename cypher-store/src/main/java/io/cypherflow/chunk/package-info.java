/** Internal: the columns of one chunk, in an Arrow file. */
@NullMarked
package io.cypherflow.chunk;

import org.jspecify.annotations.NullMarked;
