/** Internal: writes results for people and their tools. */
@NullMarked
package io.cypherflow.results;

import org.jspecify.annotations.NullMarked;
