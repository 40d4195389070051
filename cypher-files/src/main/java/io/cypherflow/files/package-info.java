/** Internal: reaches Flink's file systems, and publishes what was written to them. */
@NullMarked
package io.cypherflow.files;

import org.jspecify.annotations.NullMarked;
