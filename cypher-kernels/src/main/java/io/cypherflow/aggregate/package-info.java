/**
 * Internal: sorting, top-k, limits, and kernels over sorted groups. Cypher's aggregates are in
 * {@code group}.
 */
@NullMarked
package io.cypherflow.aggregate;

import org.jspecify.annotations.NullMarked;
