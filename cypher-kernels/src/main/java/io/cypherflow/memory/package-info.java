/** Internal: pages of bytes, on the heap while its budget lasts and then in mapped files. */
@NullMarked
package io.cypherflow.memory;

import org.jspecify.annotations.NullMarked;
