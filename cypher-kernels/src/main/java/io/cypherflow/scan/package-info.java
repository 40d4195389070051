/** Internal: what a source offers, and how its elements become rows. */
@NullMarked
package io.cypherflow.scan;

import org.jspecify.annotations.NullMarked;
