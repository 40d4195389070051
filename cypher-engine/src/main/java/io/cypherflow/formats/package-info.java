/** Internal: opens a graph in whichever format it has, and writes one in any. */
@NullMarked
package io.cypherflow.formats;

import org.jspecify.annotations.NullMarked;
