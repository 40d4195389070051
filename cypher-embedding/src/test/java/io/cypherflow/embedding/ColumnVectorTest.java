package io.cypherflow.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ColumnVectorTest {
  private final ColumnVector vector = new ColumnVector();

  private List<Object> values() {
    return IntStream.range(0, vector.size()).mapToObj(vector::get).toList();
  }

  @Test
  void negativeNumbersBecomeNulls() {
    vector.fillOrNull(new int[] {9, 0, -1, Integer.MAX_VALUE, 9}, 1, 3);

    assertThat(values()).containsExactly(0L, null, (long) Integer.MAX_VALUE);
    assertThat(vector.hasNull()).isTrue();
    assertThat(vector.word(1)).isZero();
  }

  @Test
  void aBatchWithoutNullsForgetsThoseOfTheOneBefore() {
    vector.fillOrNull(new int[] {-1, -1}, 0, 2);
    vector.fillOrNull(new int[] {4, 5}, 0, 2);

    assertThat(values()).containsExactly(4L, 5L);
    assertThat(vector.isAll(ColumnVector.INTEGER)).isTrue();
  }
}
