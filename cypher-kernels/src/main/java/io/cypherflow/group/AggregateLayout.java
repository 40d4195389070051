package io.cypherflow.group;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.physical.Layout;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Field;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How the columns of an aggregation are spread over its {@link Grouping}s.
 *
 * <p>The main one has the keys and all aggregates. Each {@code DISTINCT} aggregate has one more
 * before that, whose keys also have its value. So no group's set of values has to fit in memory.
 *
 * <pre>
 * count(*), count(DISTINCT x) by k
 *
 * rows -+- ROWS ----------------------------> main by k
 *       `- KEYS -> distinct by k, x - VALUES -^
 * </pre>
 */
final class AggregateLayout {
  final List<Expr.Aggregation> aggregations;

  /** The keys, and then the other columns that a group has. */
  final List<Column> columns;

  final GroupShape main;

  /** By the place of their aggregate. */
  final Map<Integer, GroupShape> distinct = new TreeMap<>();

  /** The distinct counts of vertices that need no grouping, since each run is one group. */
  final Set<Integer> distinctInRuns = new HashSet<>();

  AggregateLayout(LogicalOperator.Aggregate aggregate, Layout output, boolean inRuns) {
    aggregations = List.copyOf(aggregate.aggregations().values());
    Set<Column> all = new LinkedHashSet<>(aggregate.partition());
    int identical = all.size();
    all.addAll(aggregate.keyColumns());
    int keys = all.size();
    output.columns().stream()
        .filter(it -> !aggregate.aggregations().containsKey(it))
        .forEach(all::add);
    columns = List.copyOf(all);
    List<Integer> fromRows = new ArrayList<>();
    for (int i = 0; i < aggregations.size(); i++) {
      Expr.Aggregation aggregation = aggregations.get(i);
      if (aggregation.distinct()
          && inRuns
          && keys == 1
          && aggregation.children().get(0) instanceof Attribute vertex
          && vertex.field() instanceof Field.StoreNumber) {
        distinctInRuns.add(i);
      } else if (aggregation.distinct()) {
        // Of equal values, that of the earliest row is kept: the least pair of order key and value.
        List<Aggregator> earliest = hasExtra(aggregation) ? List.of(Aggregator.MIN) : List.of();
        distinct.put(
            i,
            new GroupShape(
                1 + i,
                identical,
                keys + 1,
                columns.size() + 1,
                earliest,
                earliest.isEmpty() ? List.of() : List.of(0)));
      } else if (!aggregation.aggregator().keepsValues()) {
        fromRows.add(i);
      }
    }
    main =
        new GroupShape(
            0,
            identical,
            keys,
            columns.size(),
            aggregations.stream().map(Expr.Aggregation::aggregator).toList(),
            fromRows);
  }

  static boolean hasExtra(Expr.Aggregation aggregation) {
    return aggregation.children().size() > 1;
  }

  /** Turns the groups of a {@code DISTINCT} aggregate into values for the main grouping. */
  Grouping.Results asValues(int aggregate, GroupBlocks.Reader receiver) {
    int keys = main.keys();
    int width = main.width();
    ColumnVector values = new ColumnVector();
    ColumnVector extras = new ColumnVector();
    return (groups, rows) -> {
      ColumnVector[] stream = new ColumnVector[width + 2];
      System.arraycopy(groups, 0, stream, 0, keys);
      System.arraycopy(groups, keys + 1, stream, keys, width - keys);
      if (hasExtra(aggregations.get(aggregate))) {
        values.clear();
        extras.clear();
        for (int row = 0; row < rows; row++) {
          List<@Nullable Object> pair = Values.list(groups[width + 1].get(row));
          extras.addValue(pair.get(0), ValueCodec.REFERENCES);
          values.addValue(pair.get(1), ValueCodec.REFERENCES);
        }
        stream[width] = values;
      } else {
        Arrays.fill(extras.fill(ColumnVector.NULL, rows), 0, rows, 0);
        stream[width] = groups[keys];
      }
      stream[width + 1] = extras;
      receiver.add(GroupShape.VALUES + aggregate, stream, rows);
    };
  }
}
