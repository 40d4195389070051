package io.cypherflow.csv;

import io.cypherflow.values.Errors;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file leaves open. Null means that it is detected.
 *
 * @param decimal a point or a comma
 * @param dayFirst whether {@code 01/02/2024} is in February
 * @param arrayDelimiter between the items of a declared array, and between labels; null is {@code
 *     ;}
 */
public record CsvOptions(
    @Nullable Character delimiter,
    @Nullable Charset encoding,
    @Nullable Character decimal,
    @Nullable Boolean dayFirst,
    @Nullable Character arrayDelimiter) {
  public static final CsvOptions DETECT = new CsvOptions(null, null, null, null, null);

  public CsvOptions {
    if (decimal != null && decimal != '.' && decimal != ',') {
      throw Errors.argument("The decimal mark must be a point or a comma");
    } else if (delimiter != null && (delimiter > 127 || "\"\r\n".indexOf(delimiter) >= 0)) {
      throw Errors.argument(
          "The delimiter must be an ASCII character other than a quote or a line break");
    }
  }

  char itemSeparator() {
    return arrayDelimiter == null ? ';' : arrayDelimiter;
  }
}
