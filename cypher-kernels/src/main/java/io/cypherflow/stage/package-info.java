/** Internal: makes the kernel of each stage of a physical plan. */
@NullMarked
package io.cypherflow.stage;

import org.jspecify.annotations.NullMarked;
