/** Internal: graphs as data sets. */
@NullMarked
package io.cypherflow.source;

import org.jspecify.annotations.NullMarked;
