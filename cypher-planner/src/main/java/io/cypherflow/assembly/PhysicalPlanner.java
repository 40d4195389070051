package io.cypherflow.assembly;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cypherflow.functions.MathFunctions;
import io.cypherflow.physical.Caption;
import io.cypherflow.physical.Key;
import io.cypherflow.physical.Layout;
import io.cypherflow.physical.Physical;
import io.cypherflow.physical.PhysicalChecker;
import io.cypherflow.physical.ReadCosts;
import io.cypherflow.physical.Stage;
import io.cypherflow.physical.TablePlan;
import io.cypherflow.plan.JoinStrategies;
import io.cypherflow.plan.JoinStrategies.Strategy;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Aggregate;
import io.cypherflow.plan.LogicalOperator.Argument;
import io.cypherflow.plan.LogicalOperator.Collapse;
import io.cypherflow.plan.LogicalOperator.Cross;
import io.cypherflow.plan.LogicalOperator.Expand;
import io.cypherflow.plan.LogicalOperator.Fetch;
import io.cypherflow.plan.LogicalOperator.Graphs;
import io.cypherflow.plan.LogicalOperator.Intersect;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.Project;
import io.cypherflow.plan.LogicalOperator.Replicate;
import io.cypherflow.plan.LogicalOperator.Reuse;
import io.cypherflow.plan.LogicalOperator.RuntimeFilter;
import io.cypherflow.plan.LogicalOperator.Salt;
import io.cypherflow.plan.LogicalOperator.Scan;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.LogicalOperator.Share;
import io.cypherflow.plan.LogicalOperator.Top;
import io.cypherflow.plan.LogicalOperator.Union;
import io.cypherflow.plan.LogicalOperator.Unwind;
import io.cypherflow.plan.Optimization;
import io.cypherflow.plan.Plan;
import io.cypherflow.plan.PlanText;
import io.cypherflow.plan.StoreForm;
import io.cypherflow.planner.QueryPlan;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.values.IntegerRange;
import io.cypherflow.values.Type;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Decides how a logical plan runs, operator by operator from the leaves up. */
public final class PhysicalPlanner {
  /** So many partial aggregates are merged sooner by one task than a shuffle could start. */
  private static final double FEW = 50_000;

  private final Assembler assembler;
  private final StoreForm form;

  /** The operators that only a few more stand above, none of which adds rows. */
  private final Set<Plan> last = Collections.newSetFromMap(new IdentityHashMap<>());

  private final JoinStrategies strategies;
  private final SharedReads reads;
  private final JoinAssembler joins;
  private final GroupAssembler groups;
  private final SearchAssembler paths;
  private final TraversalAssembler traversals;
  private final Map<Integer, Plan> sharedPlans = new HashMap<>();
  private final Map<Integer, Rows> sharedRows = new HashMap<>();

  /** The left inputs of the correlated joins whose right inputs are being planned. */
  private final Deque<Rows> outer = new ArrayDeque<>();

  PhysicalPlanner(QueryPlan plan, ReadCosts source) {
    assembler = new Assembler(plan.lossy(), Math.max(1, plan.strategies().parallelism()));
    groups = new GroupAssembler(assembler);
    strategies = plan.strategies();
    form = plan.form();
    for (Plan node = plan.root();
        JoinStrategies.addsNoRows(node.operator()) && !node.inputs().isEmpty();
        node = node.input()) {
      last.add(node);
    }
    reads = new SharedReads(plan.root(), source, plan.uses(Optimization.SHARE_SCANS), assembler);
    joins = new JoinAssembler(assembler, plan.uses(Optimization.REUSE_PARTITIONS));
    paths = new SearchAssembler(assembler, strategies, plan.pathBudget());
    traversals = new TraversalAssembler(assembler, plan);
    for (Plan node : plan.root().nodes().toList()) {
      if (node.operator() instanceof Share share) {
        sharedPlans.put(share.id(), node.input());
      }
    }
  }

  public static TablePlan table(QueryPlan plan, ReadCosts source) {
    Rows rows = new PhysicalPlanner(plan, source).plan(plan.root());
    assert PhysicalChecker.isSound(rows.node());
    return new TablePlan(
        rows.node(),
        rows.layout(),
        plan.outputs(),
        plan.order() == null ? null : new Key.Order(rows.layout(), plan.order()));
  }

  /** The plan's outputs alone, laid out in their order. */
  public static TablePlan arranged(QueryPlan plan, ReadCosts source) {
    PhysicalPlanner planner = new PhysicalPlanner(plan, source);
    Layout layout = Layout.of(plan.outputs());
    Physical rows = planner.assembler.arrange(planner.plan(plan.root()), layout);
    assert PhysicalChecker.isSound(rows);
    return new TablePlan(rows, layout, plan.outputs(), null);
  }

  Assembler assembler() {
    return assembler;
  }

  Rows plan(Plan plan) {
    LogicalOperator operator = plan.operator();
    if (operator instanceof Scan) {
      return reads.of(plan);
    } else if (operator instanceof LogicalOperator.Given given) {
      Layout held = Layout.of(given.slot().columns());
      Layout read =
          plan.columns().size() == held.columns().size() ? held : Layout.of(plan.columns());
      return new Rows(
          assembler.arrange(
              new Rows(new Physical.Given(given.slot(), assembler.caption(plan, "", held)), held),
              read),
          read);
    } else if (operator instanceof LogicalOperator.Invoke call) {
      Layout given =
          Layout.of(Stream.concat(Stream.of(call.arguments()), call.results().stream()).toList());
      Physical arguments =
          assembler.arrange(plan(plan.input()), Layout.of(List.of(call.arguments())));
      Layout read = Layout.of(plan.columns());
      return new Rows(
          assembler.arrange(
              new Rows(
                  new Physical.Invocation(
                      arguments, call.flow(), assembler.caption(plan, "", given)),
                  given),
              read),
          read);
    } else if (operator instanceof Share share) {
      return shared(share.id());
    } else if (operator instanceof Reuse reuse) {
      Rows rows = shared(reuse.id());
      return new Rows(
          rows.node(), Layout.of(rows.layout().columns().stream().map(reuse::rename).toList()));
    }
    boolean joinsItsInput =
        (operator instanceof Select && plan.input().operator() instanceof Cross)
            || (operator instanceof Project && plan.input().operator() instanceof Unwind);
    boolean looksUp = operator instanceof Fetch fetch && form.looksUp(fetch);
    List<Rows> inputs =
        looksUp ? List.of(plan(plan.input())) : inputs(joinsItsInput ? plan.input() : plan);
    // A row that keeps its layout need not be copied.
    Layout layout =
        inputs.stream()
            .map(Rows::layout)
            .filter(it -> Set.copyOf(it.columns()).equals(Set.copyOf(plan.columns())))
            .findFirst()
            .orElseGet(() -> Layout.of(plan.columns()));
    if (operator instanceof LogicalOperator.Traverse) {
      return new Rows(
          traversals.traverse(plan, inputs.isEmpty() ? null : inputs.get(0), layout), layout);
    } else if (operator instanceof Union) {
      return new Rows(
          new Physical.Union(
              inputs.stream().map(it -> assembler.arrange(it, layout)).toList(),
              assembler.caption(plan, "", layout)),
          layout);
    }
    return new Rows(
        switch (inputs.size()) {
          case 0 -> leaf(operator, layout, assembler.caption(plan, "", layout));
          case 1 -> unary(plan, inputs.get(0), layout, assembler.caption(plan, "", layout));
          case 2 -> binary(plan, inputs.get(0), inputs.get(1), layout);
          default ->
              joins.intersect(
                  inputs, (Intersect) operator, layout, assembler.caption(plan, "", layout));
        },
        layout);
  }

  private List<Rows> inputs(Plan plan) {
    if (plan.operator() instanceof Join join && join.correlated()) {
      outer.push(assembler.shared(plan(plan.input())));
      Rows second = plan(plan.secondInput());
      return List.of(outer.pop(), second);
    }
    return plan.inputs().stream().map(this::plan).toList();
  }

  private Rows shared(int id) {
    if (!sharedRows.containsKey(id)) {
      sharedRows.put(id, assembler.shared(plan(requireNonNull(sharedPlans.get(id)))));
    }
    return requireNonNull(sharedRows.get(id));
  }

  private Physical leaf(LogicalOperator operator, Layout layout, Caption caption) {
    if (operator instanceof Graphs graphs) {
      return new Physical.GraphIds(graphs.id(), layout, caption);
    }
    return operator instanceof Argument argument
        ? groups.distinct(outer.element(), argument.keys(), layout, caption)
        : new Physical.Unit(caption);
  }

  private Physical unary(Plan plan, Rows input, Layout layout, Caption caption) {
    LogicalOperator operator = plan.operator();
    if (operator instanceof Top top) {
      return groups.top(input, top, layout, caption);
    } else if (operator instanceof Aggregate aggregate) {
      return groups.aggregate(input, null, aggregate, areFew(plan, input), layout, caption);
    } else if (operator instanceof Fetch fetch) {
      return Assembler.then(
          input.node(),
          new Stage.LoadElements(fetch, input.layout(), layout, assembler.lossy),
          caption);
    } else if (operator instanceof LogicalOperator.PerKeyLimit perKeyLimit) {
      Stage stage =
          perKeyLimit.keys().isEmpty()
              ? new Stage.KeepBest(null, List.of(), perKeyLimit.rows())
              : new Stage.PerKeyLimit(input.by(perKeyLimit.keys(), List.of()), perKeyLimit.rows());
      return assembler.arrange(
          new Rows(Assembler.then(input.node(), stage, caption), input.layout()), layout);
    } else if (operator instanceof Project project
        && plan.input().operator() instanceof Unwind unwind) {
      return Assembler.then(
          input.node(),
          new Stage.Unwind(unwind, project.bindings(), input.layout(), layout),
          assembler.caption(plan, "in " + PlanText.describe(unwind), layout));
    }
    return Assembler.then(input.node(), stage(operator, input.layout(), layout), caption);
  }

  private static Stage stage(LogicalOperator operator, Layout input, Layout output) {
    if (operator instanceof Select select) {
      return new Stage.Compute(input, select.predicate(), Map.of(), output);
    } else if (operator instanceof Project project) {
      return new Stage.Compute(input, Expressions.TRUE, project.bindings(), output);
    } else if (operator instanceof Salt salt) {
      return new Stage.Compute(
          input,
          Expressions.TRUE,
          Map.of(
              salt.lane(),
              Expressions.call(MathFunctions.DRAW, Expressions.constant(salt.lanes()))),
          output);
    } else if (operator instanceof Replicate copy) {
      Expr lanes = Expressions.constant(IntegerRange.of(0, copy.lanes() - 1, 1));
      return new Stage.Unwind(
          new Unwind(lanes, copy.lane(), new Variable(-14, "index", Type.INTEGER)),
          Map.of(),
          input,
          output);
    }
    return operator instanceof Unwind unwind
        ? new Stage.Unwind(unwind, Map.of(), input, output)
        : new Stage.Collapse((Collapse) operator, input, output);
  }

  private Physical binary(Plan plan, Rows first, Rows second, Layout layout) {
    LogicalOperator operator = plan.operator();
    if (operator instanceof Join join) {
      Strategy strategy = strategies.of(plan);
      return joins.join(
          first,
          second,
          join,
          strategy,
          layout,
          assembler.caption(
              plan, strategy.broadcasts() ? "lookup" : PlanText.words(strategy), layout));
    } else if (operator instanceof Select select) {
      Cross cross = (Cross) plan.input().operator();
      return joins.cross(
          first,
          second,
          cross,
          select.predicate(),
          layout,
          assembler.caption(plan, "in a " + PlanText.describe(cross), layout));
    }
    Caption caption = assembler.caption(plan, "", layout);
    if (operator instanceof Cross cross) {
      return joins.cross(
          first,
          second,
          cross,
          requireNonNullElse(cross.exists(), Expressions.TRUE),
          layout,
          caption);
    } else if (operator instanceof RuntimeFilter runtimeFilter) {
      return joins.runtimeFilter(first, second, runtimeFilter.key(), caption);
    } else if (operator instanceof Fetch fetch) {
      return joins.fetch(
          first,
          second,
          fetch,
          strategies.favoursBroadcast(plan.input(), plan.secondInput().rows()),
          layout,
          caption);
    } else if (operator instanceof Expand) {
      return paths.expand(plan, first, second, layout, caption);
    }
    return groups.aggregate(
        first, second, (Aggregate) operator, areFew(plan, first), layout, caption);
  }

  /**
   * Whether one task should merge an aggregate's groups. What comes after it would stay in that
   * task.
   */
  private boolean areFew(Plan plan, Rows input) {
    boolean keepsValues =
        ((Aggregate) plan.operator())
            .aggregations().values().stream()
                .anyMatch(it -> it.distinct() || it.aggregator().keepsValues());
    double partials =
        keepsValues
            ? plan.input().rows()
            : Math.min(plan.input().rows(), plan.rows() * strategies.parallelism());
    return last.contains(plan)
        && (strategies.measured() ? partials <= FEW : input.node().isInOneTask());
  }
}
