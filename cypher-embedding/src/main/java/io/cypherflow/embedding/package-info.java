/** Internal: the bytes that rows are made of, and how Flink ships and compares them. */
@NullMarked
package io.cypherflow.embedding;

import org.jspecify.annotations.NullMarked;
