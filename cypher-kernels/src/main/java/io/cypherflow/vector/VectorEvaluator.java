package io.cypherflow.vector;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.values.Errors;

/** A compiled expression that gives a value for each row of a batch. */
public interface VectorEvaluator {
  /**
   * Call it inside {@link Batch#inSlices}. The vector is valid until the next call, and may have
   * more rows than the batch.
   */
  ColumnVector evaluate(Batch rows);

  /** Puts the places of the rows for which it is true into an array, and gives their number. */
  default int select(Batch rows, int[] selection) {
    ColumnVector truths = evaluate(rows);
    for (int row = 0; !truths.isAll(ColumnVector.BOOLEAN) && row < rows.size(); row++) {
      if (truths.tag(row) != ColumnVector.BOOLEAN && truths.tag(row) != ColumnVector.NULL) {
        throw Errors.expected("A condition", "a Boolean", truths.get(row));
      }
    }
    long[] words = truths.words();
    int count = 0;
    for (int row = 0, size = rows.size(); row < size; row++) {
      selection[count] = row;
      count += (int) words[row];
    }
    return count;
  }
}
