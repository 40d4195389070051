/** Internal: makes the physical plan from the logical one. */
@NullMarked
package io.cypherflow.assembly;

import org.jspecify.annotations.NullMarked;
