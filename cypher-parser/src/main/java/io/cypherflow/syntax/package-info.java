/** Internal: parses query text into an immutable syntax tree. */
@NullMarked
package io.cypherflow.syntax;

import org.jspecify.annotations.NullMarked;
