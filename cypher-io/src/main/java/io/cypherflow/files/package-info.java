/** Internal: reads and writes files through Flink's file systems. */
@NullMarked
package io.cypherflow.files;

import org.jspecify.annotations.NullMarked;
