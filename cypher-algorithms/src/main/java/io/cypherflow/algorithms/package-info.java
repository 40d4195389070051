/** The {@code algo.*} procedures, as iterations over a graph in shards. */
@NullMarked
package io.cypherflow.algorithms;

import org.jspecify.annotations.NullMarked;
