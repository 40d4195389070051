/** Internal: lookup tables and filters. Their pages are in {@code memory}. */
@NullMarked
package io.cypherflow.table;

import org.jspecify.annotations.NullMarked;
