package io.cypherflow.group;

import io.cypherflow.embedding.Batch;
import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.physical.Layout;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.values.Counts;
import io.cypherflow.values.Kind;
import io.cypherflow.vector.VectorCompiler;
import io.cypherflow.vector.VectorEvaluator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Evaluates an aggregation's arguments for a batch, and gives each of its groupings the columns
 * that it takes.
 */
final class AggregateInput {
  private final AggregateLayout layout;
  private final VectorEvaluator[] columns;
  private final VectorEvaluator[] factors;
  private final VectorEvaluator[] values;
  private final VectorEvaluator[] extras;
  private final ColumnVector weights = new ColumnVector();
  private final ColumnVector[] selected;
  private final Map<Integer, FirstInRun> firsts = new HashMap<>();
  private final int[] selection = new int[Batch.ROWS];

  AggregateInput(Layout input, LogicalOperator.Aggregate aggregate, AggregateLayout layout) {
    this.layout = layout;
    layout.distinctInRuns.forEach(i -> firsts.put(i, new FirstInRun()));
    selected = ColumnVector.many(layout.columns.size() + 3);
    VectorCompiler compiler = new VectorCompiler(input.columns());
    columns = layout.columns.stream().map(compiler::column).toArray(VectorEvaluator[]::new);
    factors = aggregate.weights().stream().map(compiler::column).toArray(VectorEvaluator[]::new);
    values =
        layout.aggregations.stream()
            .map(it -> compiler.compile(argumentOf(it)))
            .toArray(VectorEvaluator[]::new);
    extras =
        layout.aggregations.stream()
            .map(
                it ->
                    compiler.compile(
                        AggregateLayout.hasExtra(it) ? it.children().get(1) : Expressions.NULL))
            .toArray(VectorEvaluator[]::new);
  }

  /** To count a list, it need not be written out. */
  private static Expr argumentOf(Expr.Aggregation aggregation) {
    Expr value = aggregation.children().get(0);
    return aggregation.aggregator() == Aggregator.COUNT
            && !aggregation.distinct()
            && value.type().is(Kind.LIST)
        ? Expressions.onlyIf(Expressions.notNull(value), Expressions.TRUE)
        : value;
  }

  /** Takes the main grouping, and what gives that of each {@code DISTINCT} aggregate. */
  void distribute(Batch batch, GroupBlocks.Reader main, IntFunction<GroupBlocks.Reader> distinct) {
    batch.inSlices(
        slice -> {
          ColumnVector[] arguments = new ColumnVector[values.length];
          ColumnVector[] seconds = new ColumnVector[values.length];
          Arrays.setAll(arguments, i -> values[i].evaluate(slice));
          Arrays.setAll(seconds, i -> extras[i].evaluate(slice));
          return () -> distribute(slice, arguments, seconds, main, distinct);
        });
  }

  private void distribute(
      Batch batch,
      ColumnVector[] arguments,
      ColumnVector[] seconds,
      GroupBlocks.Reader main,
      IntFunction<GroupBlocks.Reader> distinct) {
    int rows = batch.size();
    List<ColumnVector> group = new ArrayList<>();
    for (VectorEvaluator column : columns) {
      group.add(column.evaluate(batch));
    }
    if (!layout.main.fromRows().isEmpty()) {
      List<ColumnVector> stream = new ArrayList<>(group);
      stream.add(weightsOf(batch));
      layout.main.fromRows().forEach(i -> stream.add(arguments[i]));
      main.add(GroupShape.ROWS, array(stream), rows);
    } else if (values.length == 0 || Arrays.stream(arguments).allMatch(ColumnVector::hasNull)) {
      // Rows whose value is null are dropped below, but their groups must exist.
      main.add(GroupShape.KEYS, array(group), rows);
    }
    for (int i = 0; i < values.length; i++) {
      Expr.Aggregation aggregation = layout.aggregations.get(i);
      List<ColumnVector> stream = new ArrayList<>(group);
      FirstInRun first = firsts.get(i);
      if (first != null) {
        Collections.addAll(stream, arguments[i], seconds[i]);
        int count = first.select(group.get(0).words(), arguments[i], rows, selection);
        main.add(GroupShape.VALUES + i, selected(stream, count, rows), count);
      } else if (aggregation.distinct()) {
        ColumnVector value = arguments[i];
        stream.add(layout.main.keys(), value);
        if (AggregateLayout.hasExtra(aggregation)) {
          Collections.addAll(stream, weightsOf(batch), pairs(seconds[i], value, rows));
        }
        int present = value.hasNull() ? selectPresent(value, rows) : rows;
        if (present > 0) {
          distinct
              .apply(i)
              .add(
                  AggregateLayout.hasExtra(aggregation) ? GroupShape.ROWS : GroupShape.KEYS,
                  selected(stream, present, rows),
                  present);
        }
      } else if (aggregation.aggregator().keepsValues()) {
        Collections.addAll(stream, arguments[i], seconds[i]);
        main.add(GroupShape.VALUES + i, array(stream), rows);
      }
    }
  }

  private int selectPresent(ColumnVector value, int rows) {
    int count = 0;
    for (int row = 0; row < rows; row++) {
      selection[count] = row;
      count += value.tag(row) == ColumnVector.NULL ? 0 : 1;
    }
    return count;
  }

  /** The columns of the selected rows, which are so many of all. */
  private ColumnVector[] selected(List<ColumnVector> stream, int count, int rows) {
    ColumnVector[] columns = array(stream);
    for (int i = 0; count < rows && i < columns.length; i++) {
      selected[i].select(columns[i], selection, count);
      columns[i] = selected[i];
    }
    return columns;
  }

  private static ColumnVector[] array(List<ColumnVector> columns) {
    return columns.toArray(new ColumnVector[0]);
  }

  private static ColumnVector pairs(ColumnVector first, ColumnVector second, int rows) {
    ColumnVector pairs = new ColumnVector();
    for (int row = 0; row < rows; row++) {
      pairs.addValue(Arrays.asList(first.get(row), second.get(row)), ValueCodec.REFERENCES);
    }
    return pairs;
  }

  /** How many rows each stands for. One that an outer join has padded stands for itself. */
  private ColumnVector weightsOf(Batch batch) {
    if (factors.length == 1 && factors[0].evaluate(batch).isAll(ColumnVector.INTEGER)) {
      return factors[0].evaluate(batch);
    }
    long[] products = weights.fill(ColumnVector.INTEGER, batch.size());
    Arrays.fill(products, 0, batch.size(), 1);
    for (VectorEvaluator factor : factors) {
      ColumnVector counts = factor.evaluate(batch);
      for (int row = 0; row < batch.size(); row++) {
        products[row] =
            counts.tag(row) == ColumnVector.NULL
                ? products[row]
                : Counts.multiply(products[row], counts.word(row));
      }
    }
    return weights;
  }
}
