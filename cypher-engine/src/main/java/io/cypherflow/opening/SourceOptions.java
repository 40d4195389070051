package io.cypherflow.opening;

import io.cypherflow.SnbNames;
import io.cypherflow.csv.CsvOptions;
import io.cypherflow.input.ImportFolder;

/**
 * How a graph's files are read.
 *
 * @param version that of a store, or zero for its latest
 * @param imports what a script may load. Without a folder, that is the script's own.
 */
public record SourceOptions(SnbNames names, CsvOptions csv, long version, ImportFolder imports) {
  public static final SourceOptions DEFAULTS =
      new SourceOptions(SnbNames.SNB, CsvOptions.DETECT, 0, ImportFolder.NONE);

  public SourceOptions with(SnbNames others) {
    return new SourceOptions(others, csv, version, imports);
  }

  public SourceOptions with(CsvOptions other) {
    return new SourceOptions(names, other, version, imports);
  }

  public SourceOptions with(ImportFolder other) {
    return new SourceOptions(names, csv, version, other);
  }

  public SourceOptions withVersion(long other) {
    return new SourceOptions(names, csv, other, imports);
  }
}
