/** Internal: converts between Gradoop's ids and properties and Cypher's. */
@NullMarked
package io.cypherflow.epgm;

import org.jspecify.annotations.NullMarked;
