/** Internal: lookup tables, filters, and the memory that they are in. */
@NullMarked
package io.cypherflow.table;

import org.jspecify.annotations.NullMarked;
