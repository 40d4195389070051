package io.cypherflow.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ExternalSorterTest {
  /**
   * A record's last byte is no part of its key, so it shows whether equal keys keep their order.
   */
  @Property(seed = "1", tries = 60)
  void itSortsStablyHoweverManyRunsThatTakes(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 70) int longestKey,
      @ForAll @IntRange(min = 1, max = 20_000) int runBytes) {
    Random random = new Random(seed);
    List<byte[]> records = new ArrayList<>();
    ExternalSorter sorter = new ExternalSorter((bytes, from, length) -> length - 1, runBytes);
    for (int i = 0; i < 700; i++) {
      byte[] record = new byte[1 + (i == 350 ? 100_000 : random.nextInt(longestKey))];
      for (int at = 0; at < record.length; at++) {
        record[at] = (byte) (random.nextInt(40) == 0 ? random.nextInt() : 0);
      }
      record[record.length - 1] = (byte) i;
      records.add(record);
      sorter.add(record, 0, record.length);
    }
    records.sort((a, b) -> Arrays.compareUnsigned(a, 0, a.length - 1, b, 0, b.length - 1));
    assertThat(Stream.generate(sorter.drain()).takeWhile(Objects::nonNull))
        .containsExactlyElementsOf(records);
  }
}
