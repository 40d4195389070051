/** Internal: converts between Gradoop's elements and Cypher's values, and counts them. */
@NullMarked
package io.cypherflow.epgm;

import org.jspecify.annotations.NullMarked;
