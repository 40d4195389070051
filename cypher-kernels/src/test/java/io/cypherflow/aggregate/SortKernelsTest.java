package io.cypherflow.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.memory.Page;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Layout;
import io.cypherflow.query.Variable;
import io.cypherflow.values.ByteSink;
import io.cypherflow.values.OrderKey;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortKernelsTest {
  private static final Variable ORDER = new Variable(1, "order", Type.BYTES);
  private static final Layout LAYOUT = Layout.of(List.of(ORDER));

  /** Many keys tie, and more agree in their first bytes. */
  private static List<byte[]> rows(int count) {
    Random random = new Random(count);
    return Stream.generate(
            () ->
                OrderKey.of(
                    random.nextBoolean()
                        ? "a long start " + random.nextInt(900)
                        : (Object) (long) random.nextInt(900)))
        .map(key -> new ByteSink().writeSized(ValueCodec.REFERENCES.encode(key)).toArray())
        .limit(count)
        .toList();
  }

  private static UnaryOperator<byte[]> order() {
    return RowKey.order(LAYOUT, ORDER).open();
  }

  private static List<byte[]> run(Kernel kernel, List<byte[]> rows) {
    List<byte[]> out = new ArrayList<>();
    rows.forEach(row -> kernel.handle(row, out::add));
    kernel.finish(out::add);
    return out;
  }

  private static List<String> keys(List<byte[]> rows) {
    return rows.stream().map(order()).map(HexFormat.of()::formatHex).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 1500, 3000, 9000})
  void theBestRowsAreThoseThatASortPutsFirst(int count) {
    List<byte[]> rows = rows(5000);
    assertThat(
            keys(run(new BestRows(new Key.Order(LAYOUT, ORDER), List.of(), count), rows)).stream()
                .sorted()
                .toList())
        .isEqualTo(keys(rows).stream().sorted().limit(count).toList());
  }

  @Test
  void rangesFollowEachOtherAndHaveAboutAsManyRows() {
    List<byte[]> rows = rows(20_000);
    List<Page> samples =
        Stream.of(rows.subList(0, 300), rows.subList(300, rows.size()))
            .flatMap(part -> run(RangeShuffle.sampler(order()), part).stream())
            .map(Page::of)
            .toList();
    List<byte[]> blocks = run(RangeShuffle.sender(order(), RangeShuffle.bounds(samples, 4)), rows);
    List<byte[]> sorted = new ArrayList<>();
    for (int range = 0; range < 4; range++) {
      int own = range;
      List<byte[]> part =
          run(
              SortRows.ofBlocks(),
              blocks.stream().filter(it -> new ByteSource(it, 1).readInt() == own).toList());
      assertThat(part).hasSizeBetween(4000, 6000);
      sorted.addAll(part);
    }
    assertThat(keys(sorted)).isEqualTo(keys(rows).stream().sorted().toList());
  }
}
