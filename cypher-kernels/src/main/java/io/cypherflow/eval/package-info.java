/** Internal: evaluates expressions over rows. */
@NullMarked
package io.cypherflow.eval;

import org.jspecify.annotations.NullMarked;
