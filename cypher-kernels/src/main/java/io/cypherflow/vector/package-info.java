/** Evaluates expressions for a batch of rows at a time. */
@NullMarked
package io.cypherflow.vector;

import org.jspecify.annotations.NullMarked;
