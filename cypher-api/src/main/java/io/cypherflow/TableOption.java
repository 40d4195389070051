package io.cypherflow;

/** Changes how a {@link CypherTable} is written. */
public enum TableOption {
  /** Replaces the file, or the folder of an earlier table's parts. */
  OVERWRITE,

  /** In Parquet, writes a column that no type holds as text, as {@code --lossy} does. */
  LOSSY,

  /** In CSV, puts no apostrophe before a string that starts like a formula. */
  NO_FORMULA_GUARD
}
