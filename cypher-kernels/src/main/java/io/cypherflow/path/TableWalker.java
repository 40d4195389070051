package io.cypherflow.path;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Element;
import io.cypherflow.Vertex;
import io.cypherflow.eval.Cell;
import io.cypherflow.eval.CurrentRow;
import io.cypherflow.eval.Evaluator;
import io.cypherflow.eval.Inputs;
import io.cypherflow.eval.RowWriter;
import io.cypherflow.functions.Failures;
import io.cypherflow.kernel.Kernel;
import io.cypherflow.kernel.Output;
import io.cypherflow.kernel.Task;
import io.cypherflow.memory.PageArena;
import io.cypherflow.physical.Expansion;
import io.cypherflow.plan.Guard;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.PathChoice;
import io.cypherflow.query.Expressions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Gives each row its paths, which a {@link PathFinder} finds in a {@link StepTable}. */
public final class TableWalker implements Kernel {
  private final Expand expand;
  private final StepTable table;
  private final PageArena memory = new PageArena();
  private final Trail trail = new Trail();
  private final PathFinder finder;
  private final CurrentRow origin;
  private final CurrentRow step;
  private final Cell end = new Cell();
  private final RowWriter writer;

  /** Where a row has the ids of the ends. The second is zero if it has only the start. */
  private final int from;

  private final int to;

  private static boolean goesBothWays(Expansion expansion) {
    return expansion.isClosed() || expansion.expand().goal() != LogicalOperator.Goal.EVERY_PATH;
  }

  public TableWalker(Expansion expansion, Task task) {
    expand = expansion.expand();
    int[] chain = expand.chain().stream().mapToInt(expansion.steps()::entry).toArray();
    StepTable.Rows steps =
        task.broadcast(
            0, (blocks, pages) -> StepTable.Rows.of(blocks, chain, goesBothWays(expansion), pages));
    table = new StepTable(steps, chain, memory);
    from = expansion.input().entry(expand.from()) + 1;
    to = expansion.isClosed() ? expansion.input().entry(expand.to()) + 1 : 0;
    Inputs inputs = new Inputs();
    origin = inputs.addRow(expansion.input());
    step = inputs.addRow(expansion.steps());
    Guard guard = expand.guard();
    BooleanSupplier filter =
        guard.filter().equals(Expressions.TRUE) ? null : inputs.compileTest(guard.filter());
    PathChoice choice = expand.choice();
    PathFinder.Ground ground =
        new PathFinder.Ground(
            table.stepper(true, step, filter),
            goesBothWays(expansion) ? table.stepper(false, step, filter) : null,
            inputs,
            choice == null ? () -> true : accepting(choice, inputs),
            memory);
    finder = new PathFinder(expand, expansion.isClosed(), ground, trail, expansion.budget());

    Inputs results = inputs.withOnly(origin);
    results.define(expand.to(), end);
    results.define(expand.path(), () -> trail.toPath(this::reference));
    if (expand.failure() != null) {
      results.define(expand.failure(), failureOnTrail(inputs.compile(expand.failure())));
    }
    writer = results.writer(expansion.output());
  }

  private Element reference(int[] numbers, int place, boolean isEdge) {
    return isEdge ? StepTable.edge(numbers, place) : vertex(numbers[place]);
  }

  private Vertex vertex(int number) {
    return new Vertex(table.vertices.idOf(number));
  }

  /** The start's data is in the row at hand, and that of each other element in its step's. */
  private BooleanSupplier accepting(PathChoice choice, Inputs inputs) {
    List<Evaluator> loaded =
        Stream.concat(Stream.of(expand.from()), expand.chain().stream().skip(1))
            .map(element -> inputs.compile(choice.loaded(element)))
            .toList();
    Trail.Elements elements =
        (numbers, place, isEdge) -> {
          int edge = (place - 1) / Stepper.HOP;
          if (place > 0) {
            step.set(table.row(trail.noteOn(edge)));
          }
          int index = place == 0 ? 0 : 2 * edge % (loaded.size() - 1) + (isEdge ? 1 : 2);
          return (Element) requireNonNull(loaded.get(index).evaluate());
        };
    Cell candidate = inputs.addCell(choice.candidate());
    Evaluator test = inputs.compile(choice.predicate());
    return () -> {
      candidate.set(trail.toPath(elements));
      return test.holds();
    };
  }

  private Evaluator failureOnTrail(Evaluator outcome) {
    return () -> {
      for (int edge = 0; edge < trail.length(); edge++) {
        step.set(table.row(trail.noteOn(edge)));
        if (Failures.isFailure(outcome.evaluate())) {
          return outcome.evaluate();
        }
      }
      return null;
    };
  }

  @Override
  public void handle(byte[] row, Output out) {
    origin.set(row);
    int first = table.vertices.numberOf(row, from);
    int target = to == 0 ? PathFinder.ANYWHERE : table.vertices.numberOf(row, to);
    PathVisitor visitor =
        reached -> {
          end.set(to == 0 ? vertex(reached) : null);
          out.collect(writer.write());
          return true;
        };
    finder.find(first, target, expand.beam() == 0 ? visitor : withinBeam(visitor));
  }

  /** Passes on, and extends, only as many paths of each length as the beam is wide. */
  private PathVisitor withinBeam(PathVisitor visitor) {
    Map<Integer, Integer> arrived = new HashMap<>();
    Map<Integer, Integer> extended = new HashMap<>();
    return new PathVisitor() {
      @Override
      public boolean arriveAt(int reached) {
        return arrived.merge(trail.length(), 1, Integer::sum) > expand.beam()
            || visitor.arriveAt(reached);
      }

      @Override
      public boolean goesOnFrom(int reached) {
        return extended.merge(trail.length(), 1, Integer::sum) <= expand.beam();
      }
    };
  }

  @Override
  public void finish(Output out) {
    memory.release();
  }
}
