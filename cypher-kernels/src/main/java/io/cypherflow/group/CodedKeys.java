package io.cypherflow.group;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.TextDictionary;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the group of each combination of {@link TextDictionary dictionary} codes. So where all
 * keys are text with few values, a row needs no hash and no comparison.
 */
final class CodedKeys {
  private static final int MAX_BITS = 20;

  private final @Nullable TextDictionary[] dictionaries;
  private final int[] bits;

  /** One more than a group's number, or zero. */
  private int[] known = {};

  CodedKeys(int keys) {
    dictionaries = new TextDictionary[keys];
    bits = new int[keys];
  }

  /**
   * Finds each row's group, and asks for those of new combinations. False if keys have no codes.
   */
  boolean find(ColumnVector[] rows, int count, int[] groups, IntUnaryOperator groupOfRow) {
    if (!prepare(rows)) {
      return false;
    }
    Arrays.fill(groups, 0, count, 0);
    for (int key = 0; key < bits.length; key++) {
      ColumnVector column = rows[key];
      for (int row = 0, shift = bits[key]; row < count; row++) {
        groups[row] = groups[row] << shift | column.code(row);
      }
    }
    int[] table = known;
    for (int row = 0; row < count; row++) {
      if (table[groups[row]] == 0) {
        table[groups[row]] = groupOfRow.applyAsInt(row) + 1;
      }
      groups[row] = table[groups[row]] - 1;
    }
    return true;
  }

  /** Starts anew if a dictionary is another one, or has outgrown its bits. */
  private boolean prepare(ColumnVector[] rows) {
    int total = 0;
    for (int key = 0; key < bits.length; key++) {
      TextDictionary dictionary = rows[key].dictionary();
      if (dictionary == null || !rows[key].isAll(ColumnVector.STRING)) {
        return false;
      }
      int needed = Integer.SIZE - Integer.numberOfLeadingZeros(dictionary.size() - 1);
      if (needed != bits[key] || !dictionary.equals(dictionaries[key])) {
        clear();
        bits[key] = needed;
        dictionaries[key] = dictionary;
      }
      total += needed;
    }
    known = known.length == 0 && total <= MAX_BITS ? new int[1 << total] : known;
    return bits.length > 0 && total <= MAX_BITS;
  }

  void clear() {
    known = known.length == 0 ? known : new int[0];
  }
}
