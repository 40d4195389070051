/**
 * Internal: cuts a statement that writes into steps, and refuses one whose rows would have to run
 * in turn.
 */
@NullMarked
package io.cypherflow.update;

import org.jspecify.annotations.NullMarked;
