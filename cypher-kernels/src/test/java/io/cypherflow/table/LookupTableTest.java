package io.cypherflow.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.memory.HeapBudget;
import io.cypherflow.memory.PageArena;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LookupTableTest {
  private static byte[] bytes(Object value) {
    return value.toString().getBytes(UTF_8);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 200_000, Long.MAX_VALUE})
  void findsEveryRowHoweverLittleHeapItGets(long heap) {
    List<byte[]> blocks = new ArrayList<>();
    Output out = blocks::add;
    Kernel packer =
        new LookupTable.Packer(row -> bytes(new String(row, UTF_8).split("=")[0]), row -> row);
    for (int i = 0; i < 100_000; i++) {
      packer.handle(bytes((i % 2 == 0 ? "hub" : i) + "=" + i), out);
    }
    packer.handle(bytes("wide=" + "x".repeat(100_000)), out);
    packer.finish(out);

    HeapBudget budget = new HeapBudget("test.heap." + heap, heap);
    PageArena pages = new PageArena(budget);
    LookupTable table = new LookupTable(blocks.stream().map(pages::keep).toList(), pages);

    assertThat(budget.taken()).isBetween(Math.min(heap, 1), heap);
    assertThat(rows(table, "hub")).hasSize(50_000);
    assertThat(rows(table, "wide")).containsExactly("wide=" + "x".repeat(100_000));
    for (int i = 0; i < 100_000; i++) {
      assertThat(rows(table, i)).isEqualTo(i % 2 == 0 ? Set.of() : Set.of(i + "=" + i));
    }
    pages.release();
    assertThat(budget.taken()).isZero();
  }

  private static Set<String> rows(LookupTable table, Object key) {
    Set<String> rows = new HashSet<>();
    for (long entry = table.first(bytes(key)); entry != 0; entry = table.next(entry)) {
      rows.add(new String(table.row(entry), UTF_8));
    }
    return rows;
  }
}
