package io.cypherflow.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.aggregate.SortRows;
import io.cypherflow.aggregate.TopRows;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.kernel.BlockPacker;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Task;
import io.cypherflow.memory.Page;
import io.cypherflow.memory.PageArena;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Pairing;
import io.cypherflow.physical.Stage;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kernels on plain arrays: rows go into {@code handle} and come out in a list. */
class KernelsTest {
  private static final Variable.Factory VARIABLES = new Variable.Factory();
  private static final Variable KEY = VARIABLES.named("key", Type.INTEGER);
  private static final Variable LEFT = VARIABLES.named("left", Type.STRING);
  private static final Variable RIGHT = VARIABLES.named("right", Type.STRING);
  private static final Layout LEFTS = Layout.of(List.of(KEY, LEFT));
  private static final Layout RIGHTS = Layout.of(List.of(KEY, RIGHT));

  /** A task with at most one broadcast input. */
  private record OneTask(List<byte[]> packed) implements Task {
    @Override
    public int number() {
      return 0;
    }

    @Override
    public <T> T broadcast(int input, BiFunction<List<Page>, PageArena, T> builder) {
      return builder.apply(packed.stream().map(Page::of).toList(), new PageArena());
    }

    @Override
    public Runnable counter(String name) {
      throw new UnsupportedOperationException();
    }
  }

  private static List<byte[]> run(Stage stage, List<byte[]> broadcast, List<byte[]> rows) {
    Kernel kernel = stage.accept(new KernelFactory(new OneTask(broadcast)));
    List<byte[]> out = new ArrayList<>();
    rows.forEach(row -> kernel.handle(row, out::add));
    kernel.finish(out::add);
    return out;
  }

  private static byte[] row(Layout layout, Object... values) {
    Inputs inputs = new Inputs();
    for (int i = 0; i < values.length; i++) {
      inputs.addCell((Variable) layout.columns().get(i)).set(values[i]);
    }
    return inputs.writer(layout).write();
  }

  private static Stream<String> text(Layout layout, List<byte[]> rows) {
    Inputs inputs = new Inputs();
    CurrentRow current = inputs.addRow(layout);
    List<Evaluator> columns = layout.columns().stream().map(inputs::compile).toList();
    return rows.stream()
        .map(
            row -> {
              current.set(row);
              return columns.stream()
                  .map(column -> Literals.of(column.evaluate()))
                  .collect(Collectors.joining(", "));
            });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLookupPairsEachRowWithAllThatHaveItsKey(boolean outer) {
    Layout both = Layout.of(List.of(LEFT, RIGHT));
    List<byte[]> table =
        run(
            new Stage.PackTable(new Key.Columns(RIGHTS, List.of(KEY), List.of()), null),
            List.of(),
            List.of(row(RIGHTS, 1L, "x"), row(RIGHTS, 1L, "y"), row(RIGHTS, 3L, "z")));
    LogicalOperator.Join join =
        LogicalOperator.Join.on(
            outer ? LogicalOperator.JoinKind.LEFT_OUTER : LogicalOperator.JoinKind.INNER,
            List.of(KEY),
            false);
    Stage lookup =
        new Stage.Lookup(
            new Key.Columns(LEFTS, List.of(KEY), List.of()),
            outer,
            new Pairing.Merge(join, LEFTS, RIGHTS, both));
    assertThat(text(both, run(lookup, table, List.of(row(LEFTS, 1L, "a"), row(LEFTS, 2L, "b")))))
        .containsExactlyInAnyOrderElementsOf(
            List.of("'a', 'x'", "'a', 'y'", "'b', null").subList(0, outer ? 3 : 2));
  }

  @Test
  void equalRowsCollapseIntoOneWithACount() {
    Variable count = VARIABLES.named("count", Type.INTEGER);
    Layout counted = Layout.of(List.of(KEY, count));
    Stage collapse =
        new Stage.Collapse(new LogicalOperator.Collapse(List.of(), count), LEFTS, counted);
    assertThat(
            text(
                counted,
                run(
                    collapse,
                    List.of(),
                    List.of(row(LEFTS, 1L, "a"), row(LEFTS, 2L, "b"), row(LEFTS, 1L, "c")))))
        .containsExactly("1, 2", "2, 1");
  }

  @Test
  void aRuntimeFilterKeepsEveryIdOfItsSetAndFewOthers() {
    Variable vertex = VARIABLES.named("v", Type.VERTEX);
    Layout ids = Layout.of(List.of(vertex));
    List<byte[]> rows =
        IntStream.range(0, 2000).mapToObj(i -> row(ids, new Vertex(new ElementId(i, 0)))).toList();
    List<byte[]> filter = run(new Stage.BuildFilter(ids, vertex), List.of(), rows.subList(0, 100));
    assertThat(run(new Stage.RuntimeFilter(ids, vertex), filter, rows))
        .containsAll(rows.subList(0, 100))
        .hasSizeLessThan(110);
  }

  @Test
  void aBlockOfRowsGivesWhatItsRowsGive() {
    List<byte[]> blocks = new ArrayList<>();
    Kernel packer = new BlockPacker(0);
    Stream.of(3, 1, 4, 2)
        .forEach(number -> packer.handle(new byte[] {number.byteValue()}, blocks::add));
    packer.finish(blocks::add);
    List<byte[]> best = new ArrayList<>();
    Kernel top = SortRows.reducing(row -> row, TopRows.range(0, 2, null));
    blocks.forEach(block -> top.handle(BlockPacker.rowsOf(block), best::add));
    top.finish(best::add);
    assertThat(best).containsExactlyInAnyOrder(new byte[] {1}, new byte[] {2});
  }
}
