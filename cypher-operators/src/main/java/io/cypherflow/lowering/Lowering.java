package io.cypherflow.lowering;

import static java.util.Objects.requireNonNull;

import io.cypherflow.eval.Layout;
import io.cypherflow.flow.Flows;
import io.cypherflow.plan.Operator;
import io.cypherflow.plan.Operator.Aggregate;
import io.cypherflow.plan.Operator.Argument;
import io.cypherflow.plan.Operator.Cross;
import io.cypherflow.plan.Operator.Expand;
import io.cypherflow.plan.Operator.Fetch;
import io.cypherflow.plan.Operator.Goal;
import io.cypherflow.plan.Operator.Join;
import io.cypherflow.plan.Operator.Project;
import io.cypherflow.plan.Operator.Scan;
import io.cypherflow.plan.Operator.Select;
import io.cypherflow.plan.Operator.Top;
import io.cypherflow.plan.Operator.Union;
import io.cypherflow.plan.Operator.Unit;
import io.cypherflow.plan.Operator.Unwind;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.PlanText;
import io.cypherflow.query.Exprs;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.ScanRequest;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.flink.api.java.DataSet;
import org.jspecify.annotations.Nullable;

/** Builds the dataflow of a plan. It starts no job. */
public final class Lowering {
  private final GraphSource graph;

  /** The left input of the correlated join whose right input is being lowered. */
  private final @Nullable Rows outer;

  /** Sees the rows of each operator. */
  private final BiFunction<Plan, DataSet<byte[]>, DataSet<byte[]>> observer;

  private Lowering(
      GraphSource graph,
      @Nullable Rows outer,
      BiFunction<Plan, DataSet<byte[]>, DataSet<byte[]>> observer) {
    this.graph = graph;
    this.outer = outer;
    this.observer = observer;
  }

  public static Rows lower(Plan plan, GraphSource graph) {
    return new Lowering(graph, null, (node, rows) -> rows).lower(plan);
  }

  /** Like {@link #lower}, and counts each operator's rows in the accumulator named for it. */
  public static Rows lowerCounting(
      Plan plan, GraphSource graph, Function<Plan, String> accumulators) {
    return new Lowering(graph, null, (node, rows) -> Flows.count(rows, accumulators.apply(node)))
        .lower(plan);
  }

  private Rows lower(Plan plan) {
    Layout layout = Layout.of(plan.columns());
    return new Rows(
        observer.apply(plan, build(plan, layout, PlanText.describe(plan.operator()))), layout);
  }

  private DataSet<byte[]> build(Plan plan, Layout layout, String name) {
    Operator operator = plan.operator();
    if (operator instanceof Unit) {
      return Flows.of(graph.environment(), List.of(new byte[0]));
    } else if (operator instanceof Scan scan) {
      return graph.scan(new ScanRequest(scan, layout));
    } else if (operator instanceof Argument argument) {
      return Aggregations.distinct(requireNonNull(outer), argument.keys(), layout, name);
    } else if (operator instanceof Union) {
      return plan.inputs().stream()
          .map(input -> RowOperators.arrange(lower(input), layout))
          .reduce(DataSet::union)
          .orElseThrow();
    } else if (operator instanceof Select select && plan.input().operator() instanceof Cross) {
      return Joins.cross(
          lower(plan.input().input()),
          lower(plan.input().secondInput()),
          select.predicate(),
          layout,
          name);
    }
    Rows input = lower(plan.input());
    if (plan.inputs().size() > 1) {
      boolean correlated = operator instanceof Join join && join.correlated();
      if (correlated || operator instanceof Fetch) {
        Flows.share(input.data());
      }
      Lowering second = correlated ? new Lowering(graph, input, observer) : this;
      return binary(operator, input, second.lower(plan.secondInput()), layout, name);
    } else if (operator instanceof Select select) {
      return RowOperators.select(input, select.predicate(), layout, name);
    } else if (operator instanceof Project project) {
      return RowOperators.project(input, project.bindings(), layout, name);
    } else if (operator instanceof Unwind unwind) {
      return RowOperators.unwind(input, unwind, layout, name);
    } else if (operator instanceof Top top) {
      return Tops.lower(input, top, layout, name);
    }
    return Aggregations.lower(input, null, (Aggregate) operator, layout, name);
  }

  private static DataSet<byte[]> binary(
      Operator operator, Rows first, Rows second, Layout layout, String name) {
    if (operator instanceof Join join) {
      return Joins.join(first, second, join, layout, name);
    } else if (operator instanceof Cross) {
      return Joins.cross(first, second, Exprs.TRUE, layout, name);
    } else if (operator instanceof Fetch fetch) {
      return Fetches.lower(first, second, fetch, layout, name);
    } else if (operator instanceof Expand expand) {
      return expand.goal() == Goal.EVERY_PATH
          ? new PathEnumeration(expand, first.layout(), second.layout(), null)
              .lower(first.data(), second.data(), layout, name)
          : new BreadthFirstSearch(expand, second.layout())
              .lower(first, second.data(), layout, name);
    }
    return Aggregations.lower(first, second, (Aggregate) operator, layout, name);
  }
}
