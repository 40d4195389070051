package io.cypherflow.build;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.values.ByteSink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RowSorterTest {
  @Property(seed = "1", tries = 60)
  void rowsComeInTheOrderOfTheirKeysHoweverManyRunsTheyTake(
      @ForAll long seed,
      @ForAll @IntRange(min = 8, max = 16) int keyWidth,
      @ForAll @IntRange(min = 1, max = 20_000) int runBytes)
      throws IOException {
    Random random = new Random(seed);
    List<byte[]> rows = new ArrayList<>();
    List<byte[]> sorted = new ArrayList<>();
    try (RowSorter sorter = new RowSorter(keyWidth, runBytes)) {
      for (int i = 0; i < 700; i++) {
        byte[] row = new byte[keyWidth + (i == 350 ? 100_000 : random.nextInt(5))];
        for (int at = 0; at < row.length; at++) {
          row[at] = (byte) (random.nextInt(8) == 0 ? random.nextInt() : 0);
        }
        rows.add(row);
        sorter.add(new ByteSink().writeInt(row.length).write(row).toArray(), 0);
      }
      sorter.finish(sorted::add);
    }
    assertThat(sorted)
        .isSortedAccordingTo((a, b) -> Arrays.compareUnsigned(a, 0, keyWidth, b, 0, keyWidth));
    rows.sort(Arrays::compare);
    sorted.sort(Arrays::compare);
    assertThat(sorted).containsExactlyElementsOf(rows);
  }
}
