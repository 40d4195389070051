/**
 * Internal: equality, order, arithmetic and text of Cypher values, which are plain Java objects.
 */
@NullMarked
package io.cypherflow.values;

import org.jspecify.annotations.NullMarked;
