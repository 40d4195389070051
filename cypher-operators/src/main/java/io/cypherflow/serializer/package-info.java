/** Internal: Flink's types, serializers and comparators for rows and values. */
@NullMarked
package io.cypherflow.serializer;

import org.jspecify.annotations.NullMarked;
