/** Internal: converts between Gradoop's elements and Cypher's values. */
@NullMarked
package io.cypherflow.epgm;

import org.jspecify.annotations.NullMarked;
