package io.cypherflow.path;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.ElementId;
import io.cypherflow.embedding.Embeddings;
import io.cypherflow.eval.Inputs;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.RowKey;
import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import io.cypherflow.physical.Layout;
import io.cypherflow.table.LookupTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The steps are those of a binary tree, in which vertex n has the children 2n and 2n + 1. */
class StepTableTest {
  private static final int[] CHAIN = {0, Embeddings.ID_ENTRY, 2 * Embeddings.ID_ENTRY};
  private static final long VERTICES = 5000;

  private final PageArena memory = new PageArena();
  private final List<byte[]> steps =
      new ArrayList<>(LongStream.range(2, VERTICES).mapToObj(StepTableTest::stepTo).toList());

  @AfterEach
  void release() {
    memory.release();
  }

  private static byte[] stepTo(long child) {
    byte[] row = new byte[3 * Embeddings.ID_ENTRY];
    Embeddings.writeEntry(row, CHAIN[0], child / 2, 0);
    Embeddings.writeEntry(row, CHAIN[1], child, 1);
    Embeddings.writeEntry(row, CHAIN[2], child, 0);
    return row;
  }

  private StepTable table() {
    List<Page> blocks = new ArrayList<>();
    Output keeping = block -> blocks.add(Page.of(block));
    LookupTable.Packer packer =
        new LookupTable.Packer(
            RowKey.range(CHAIN[0], Embeddings.ID_ENTRY).open(), UnaryOperator.identity());
    steps.forEach(step -> packer.handle(step, keeping));
    packer.finish(keeping);
    return new StepTable(StepTable.Rows.of(blocks, CHAIN, true, memory), CHAIN, memory);
  }

  private static Stepper stepper(StepTable table, boolean forwards) {
    return table.stepper(forwards, new Inputs().addRow(Layout.of(List.of())), null);
  }

  private static int number(StepTable table, long vertex) {
    return table.vertices.numberOf(stepTo(vertex), CHAIN[2] + 1);
  }

  private static List<Long> neighbours(StepTable table, Stepper stepper, long vertex) {
    List<Long> found = new ArrayList<>();
    for (stepper.open(number(table, vertex)); stepper.next(); ) {
      long neighbour = table.vertices.idOf(stepper.to).high();
      long child = Math.max(vertex, neighbour);
      assertThat(StepTable.edge(stepper.hops, 0).id()).isEqualTo(new ElementId(child, 1));
      assertThat(table.row(stepper.hops[Stepper.EDGE - 1])).isEqualTo(stepTo(child));
      found.add(neighbour);
    }
    return found;
  }

  @Test
  void everyVertexHasItsStepsBothWaysOnEachVisit() {
    StepTable table = table();
    Stepper down = stepper(table, true);
    Stepper up = stepper(table, false);
    for (int visit = 0; visit < 2; visit++) {
      for (long vertex = 2; vertex < VERTICES; vertex++) {
        assertThat(neighbours(table, down.copy(), vertex))
            .containsExactlyInAnyOrderElementsOf(
                LongStream.of(2 * vertex, 2 * vertex + 1)
                    .filter(child -> child < VERTICES)
                    .boxed()
                    .toList());
        assertThat(neighbours(table, up, vertex)).containsExactly(vertex / 2);
      }
    }
  }

  @Test
  void onlyTheVerticesThatAWalkHasMetAreNumbered() {
    StepTable table = table();
    neighbours(table, stepper(table, true), 7);
    assertThat(number(table, 100)).isEqualTo(3);
  }

  @Test
  void aListsOrderDoesNotDependOnThatOfTheRows() {
    StepTable first = table();
    Collections.reverse(steps);
    StepTable second = table();
    for (long vertex = 1; vertex < 50; vertex++) {
      assertThat(neighbours(first, stepper(first, true), vertex))
          .hasSize(2)
          .isEqualTo(neighbours(second, stepper(second, true), vertex));
    }
  }
}
