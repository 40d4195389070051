package io.cypherflow.values;

import java.util.Locale;

/**
 * The largest queries and values. They lie far above real use, and low enough that what passes them
 * is refused before it fills a heap of 512 MB or a thread's stack.
 */
public final class Limits {
  /** Of a query or a script in characters, and of a script's file in bytes. */
  public static final int TEXT = 16 << 20;

  /** The parser's tree takes about 600 bytes for each. */
  public static final int TOKENS = 400_000;

  /** In a statement that creates, whose paths leave the parser's tree as soon as they are read. */
  public static final int CREATING_TOKENS = 3_000_000;

  /** Of brackets, {@code CASE} and label negations. */
  public static final int NESTING = 100;

  /**
   * Of operators in an expression, and of lists and maps in a value. Java's serialization ships an
   * expression recursively, and can fill a task's stack at 300.
   */
  public static final int DEPTH = 200;

  /** The operators and operands of a query, once shorthands that repeat a part are spelled out. */
  public static final int TERMS = 1_000_000;

  /** The reading clauses of a query, with those of its subqueries. */
  public static final int CLAUSES = 300;

  /** The vertices in the patterns of a query. Planning time grows with their cube. */
  public static final int PATTERN_VERTICES = 200;

  public static final int PATTERN_EDGES = 400;

  public static final int LIST = 10_000_000;

  /** A range takes no memory, so it may be longer than other lists. */
  public static final int RANGE = 1_000_000_000;

  /** Of a string in characters, and of a file's record in bytes. */
  public static final int STRING = 64 << 20;

  /** In bytes. */
  public static final int ROW = 128 << 20;

  /** Of a table. */
  public static final int COLUMNS = 16_384;

  private Limits() {}

  public static void checkColumns(int count, String table) {
    if (count > COLUMNS) {
      throw Errors.data(table + " has more than " + text(COLUMNS) + " columns");
    }
  }

  /** Call it before a list of this size is built. */
  public static void checkList(long size) {
    if (size > LIST) {
      throw Errors.argument(
          "A list can hold at most "
              + text(LIST)
              + " items. Keep them as rows, or aggregate them.");
    }
  }

  /** Call it before a string of this length is built. */
  public static void checkString(long length) {
    if (length > STRING) {
      throw Errors.argument("A string can have at most " + text(STRING) + " characters");
    }
  }

  /** A limit as messages write it. */
  public static String text(int limit) {
    return String.format(Locale.ROOT, "%,d", limit);
  }
}
