/** Internal: writes a graph in any format, and its statistics. */
@NullMarked
package io.cypherflow.formats;

import org.jspecify.annotations.NullMarked;
