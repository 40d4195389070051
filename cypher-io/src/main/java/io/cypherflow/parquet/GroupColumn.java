package io.cypherflow.parquet;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One column of a row group. Rows are asked for in rising order. */
interface GroupColumn {
  @Nullable Object at(long row) throws IOException;
}
