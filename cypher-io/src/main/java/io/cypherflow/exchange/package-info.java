/** Graphs that other tools have exported with keys of their own: APOC's files and plain Parquet. */
@NullMarked
package io.cypherflow.exchange;

import org.jspecify.annotations.NullMarked;
