package io.cypherflow.path;

import static io.cypherflow.embedding.Embeddings.ID_ENTRY;
import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.embedding.Embeddings;
import java.util.List;
import org.junit.jupiter.api.Test;

class WalksTest {
  private static byte[] ids(long... numbers) {
    byte[] row = new byte[numbers.length * ID_ENTRY];
    for (int i = 0; i < numbers.length; i++) {
      Embeddings.writeEntry(row, i * ID_ENTRY, numbers[i], 0);
    }
    return row;
  }

  private static byte[] step(byte[] walk, long edge, long target) {
    return Walks.extend(walk, 0, Walks.count(walk), ids(edge, target), new int[] {0, ID_ENTRY});
  }

  @Test
  void aWalkKeepsItsPathAndTheRowThatItCameFrom() {
    byte[] start = Walks.start(ids(1, 3), 0, ID_ENTRY, new byte[] {42});
    byte[] walk = step(step(start, 10, 2), 20, 3);
    assertThat(Walks.steps(walk)).isEqualTo(2);
    assertThat(Walks.origin(walk)).containsExactly(42);
    assertThat(Walks.path(walk, false).vertices())
        .extracting(it -> it.id().high())
        .containsExactly(1L, 2L, 3L);
    assertThat(Walks.path(walk, true).edges())
        .extracting(it -> it.id().high())
        .containsExactly(20L, 10L);
    assertThat(List.of(Walks.endsAtAnchor(start), Walks.endsAtAnchor(walk)))
        .containsExactly(false, true);
    assertThat(List.of(Walks.isActive(walk), Walks.isActive(Walks.settled(walk))))
        .containsExactly(true, false);
  }
}
