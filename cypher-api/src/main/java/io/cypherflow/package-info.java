/**
 * Cypherflow's API. Start at {@link io.cypherflow.LogicalGraph}. Every other package is internal
 * and may change in any release.
 */
@NullMarked
package io.cypherflow;

import org.jspecify.annotations.NullMarked;
