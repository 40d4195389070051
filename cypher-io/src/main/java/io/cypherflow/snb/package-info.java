/** Internal: the CSV files of the LDBC Social Network Benchmark. */
@NullMarked
package io.cypherflow.snb;

import org.jspecify.annotations.NullMarked;
