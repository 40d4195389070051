/**
 * Internal: turns a checked query into a plan. {@link io.cypherflow.planner.Planner} is the way in.
 */
@NullMarked
package io.cypherflow.planner;

import org.jspecify.annotations.NullMarked;
