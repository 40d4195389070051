package io.cypherflow.group;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.embedding.ColumnVector;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class FirstInRunTest {
  @Test
  void aNumberCountsOnceInEachRunAlsoAcrossBatches() {
    FirstInRun first = new FirstInRun();

    assertThat(select(first, new long[] {0, 0, 0, 0, 1}, 5L, 70_000L, 5L, null, 5L))
        .containsExactly(0, 1, 4);
    assertThat(select(first, new long[] {1, 1, 2}, 5L, 70_000L, 70_000L)).containsExactly(1, 2);
  }

  private static int[] select(FirstInRun first, long[] runs, Long... numbers) {
    ColumnVector vector = ColumnVector.many(1)[0];
    for (Long number : numbers) {
      vector.add(
          number == null ? ColumnVector.NULL : ColumnVector.INTEGER, number == null ? 0 : number);
    }
    int[] selection = new int[runs.length];
    return Arrays.copyOf(selection, first.select(runs, vector, runs.length, selection));
  }
}
