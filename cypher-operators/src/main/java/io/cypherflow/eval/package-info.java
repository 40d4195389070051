/** Internal: compiles expressions, once for each task, into code that reads and writes rows. */
@NullMarked
package io.cypherflow.eval;

import org.jspecify.annotations.NullMarked;
