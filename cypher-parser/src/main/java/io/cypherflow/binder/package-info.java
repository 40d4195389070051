/** Internal: checks a syntax tree's scopes and types, and turns it into a checked query. */
@NullMarked
package io.cypherflow.binder;

import org.jspecify.annotations.NullMarked;
