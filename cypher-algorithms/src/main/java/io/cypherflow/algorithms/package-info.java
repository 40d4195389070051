/** The {@code algo.*} procedures, as iterations over ranges of vertices. */
@NullMarked
package io.cypherflow.algorithms;

import org.jspecify.annotations.NullMarked;
