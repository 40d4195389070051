/** Internal: the physical plan, which says exactly what runs. */
@NullMarked
package io.cypherflow.physical;

import org.jspecify.annotations.NullMarked;
