/** Internal: brings a result's rows to the client and writes them as text. */
@NullMarked
package io.cypherflow.results;

import org.jspecify.annotations.NullMarked;
