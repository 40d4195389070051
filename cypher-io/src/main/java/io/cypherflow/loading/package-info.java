/** Internal: finds the files of a table, and opens each with the reader of its format. */
@NullMarked
package io.cypherflow.loading;

import org.jspecify.annotations.NullMarked;
