/** Internal: the steps of paths and searches. */
@NullMarked
package io.cypherflow.path;

import org.jspecify.annotations.NullMarked;
