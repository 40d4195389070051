/** Internal: the {@code cypherflow} command. */
@NullMarked
package io.cypherflow.cli;

import org.jspecify.annotations.NullMarked;
