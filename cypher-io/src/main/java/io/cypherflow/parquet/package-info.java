/**
 * Internal: reads and writes Parquet files with Apache Parquet's library, on any of Flink's file
 * systems.
 */
@NullMarked
package io.cypherflow.parquet;

import org.jspecify.annotations.NullMarked;
