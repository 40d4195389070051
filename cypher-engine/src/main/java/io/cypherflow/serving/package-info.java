/** Transactions of many clients on one graph: a snapshot for each, and turns for the writers. */
@NullMarked
package io.cypherflow.serving;

import org.jspecify.annotations.NullMarked;
