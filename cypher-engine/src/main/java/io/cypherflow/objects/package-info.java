/** Converts between Cypher's values and a program's own objects: records out, and data sets in. */
@NullMarked
package io.cypherflow.objects;

import org.jspecify.annotations.NullMarked;
