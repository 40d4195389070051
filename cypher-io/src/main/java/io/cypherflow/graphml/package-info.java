/** Internal: reads and writes GraphML. */
@NullMarked
package io.cypherflow.graphml;

import org.jspecify.annotations.NullMarked;
