/** Internal: estimates how many rows a part of a pattern has. */
@NullMarked
package io.cypherflow.estimate;

import org.jspecify.annotations.NullMarked;
