package io.cypherflow.planner;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.estimate.Estimator;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.LogicalOperator.Join;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Scan;
import io.cypherflow.plan.LogicalOperator.ScanEdges;
import io.cypherflow.plan.LogicalOperator.ScanVertices;
import io.cypherflow.plan.LogicalOperator.Select;
import io.cypherflow.plan.Optimization;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The parts of one pattern and the ways to combine them. Each predicate is applied by the first
 * operator that has all its columns.
 */
final class JoinSpace {
  /**
   * A plan for some of the parts.
   *
   * @param withData the variables whose attributes it can supply
   * @param work the rows that its last operator produces, before any filter
   * @param cost the work of all its operators
   */
  record Candidate(
      BitSet parts,
      DraftPlan plan,
      Estimate estimate,
      Set<Variable> withData,
      double work,
      double cost) {
    /** The same parts, with a plan that may give only some of their rows. */
    Candidate thinned(DraftPlan fewer) {
      return new Candidate(parts, fewer, estimate.withRows(fewer.rows()), withData, work, cost);
    }

    boolean overlaps(Candidate other) {
      return parts.intersects(other.parts);
    }
  }

  /** A predicate with the columns it reads. */
  private record Condition(Expr predicate, Set<Column> columns) {}

  /** What it costs to ship a row and put it in a table, compared with producing one. */
  private static final double BUILD_COST = 2;

  private final PlanContext context;
  private final Estimator estimator;
  private final List<Condition> conditions;
  private final List<Candidate> leaves = new ArrayList<>();
  private final Map<Integer, Steps> repetitions = new LinkedHashMap<>();

  /** The sets of variables that the pattern links. */
  private final List<Set<Column>> components = new ArrayList<>();

  JoinSpace(PlanContext context, List<Expr> predicates) {
    this.context = context;
    this.estimator = context.estimator();
    this.conditions =
        predicates.stream().map(it -> new Condition(it, Expressions.columns(it))).toList();
  }

  int size() {
    return leaves.size() + repetitions.size();
  }

  List<Candidate> leaves() {
    return leaves;
  }

  boolean isComplete(Candidate candidate) {
    return candidate.parts().cardinality() == size();
  }

  void addInput(DraftPlan input) {
    Set<Variable> all =
        input.variables().stream().map(Column::variable).collect(Collectors.toSet());
    List<Expr> predicates = ready(input.variables(), all, List.of());
    Estimate estimate = estimator.filter(context.estimateOf(input), predicates);
    addLeaf(select(input, predicates, estimate), estimate, all);
  }

  /**
   * Adds a plan that has the attributes of all its variables, and has applied the predicates on
   * them.
   */
  void addMatched(DraftPlan plan, Estimate estimate) {
    addLeaf(
        plan,
        estimate,
        plan.variables().stream().map(Column::variable).collect(Collectors.toSet()));
  }

  void addVertices(Variable vertex, Labels labels) {
    List<Expr> predicates = ready(List.of(vertex), Set.of(vertex), List.of());
    Estimate estimate = estimator.filter(estimator.vertices(vertex, labels), predicates);
    Scan scan = new ScanVertices(vertex, labels, Expressions.and(predicates));
    addLeaf(
        new DraftPlan(scan, List.of(), List.of(vertex), estimate.rows()), estimate, Set.of(vertex));
  }

  void addEdges(QueryEdge edge, Map<Variable, Labels> vertices) {
    List<Column> columns =
        Stream.<Column>of(edge.source(), edge.edge(), edge.target()).distinct().toList();
    List<Expr> predicates = ready(columns, Set.of(edge.edge()), List.of());
    Labels source = vertices.getOrDefault(edge.source(), Labels.any());
    Labels target = vertices.getOrDefault(edge.target(), Labels.any());
    // The ends' labels go together, so the joins are estimated from the triple. The scan sees more.
    double scanned =
        estimator.filter(estimator.edges(edge, Labels.any(), Labels.any()), predicates).rows();
    addLeaf(
        new DraftPlan(
            new ScanEdges(edge, Expressions.and(predicates), source, target),
            List.of(),
            columns,
            scanned),
        estimator.filter(estimator.edges(edge, source, target), predicates),
        Set.of(edge.edge()));
  }

  void addRepetition(Steps steps) {
    repetitions.put(size(), steps);
    link(List.of(steps.start(false), steps.start(true)));
  }

  private void addLeaf(DraftPlan plan, Estimate estimate, Set<Variable> withData) {
    BitSet parts = new BitSet();
    parts.set(size());
    leaves.add(new Candidate(parts, plan, estimate, withData, plan.rows(), plan.rows()));
    link(plan.variables());
  }

  private void link(List<Column> columns) {
    Set<Column> merged = new HashSet<>(columns);
    components.stream()
        .filter(other -> !Collections.disjoint(other, columns))
        .forEach(merged::addAll);
    components.removeIf(merged::containsAll);
    components.add(merged);
  }

  /** Joins two plans that share a variable, or that only a predicate will ever bring together. */
  Optional<Candidate> join(Candidate left, Candidate right) {
    if (Collections.disjoint(left.plan().variables(), right.plan().variables())) {
      boolean linked =
          components.stream()
              .anyMatch(
                  it ->
                      !Collections.disjoint(it, left.plan().variables())
                          && !Collections.disjoint(it, right.plan().variables()));
      if (linked || newlyReady(left, right).stream().allMatch(JoinSpace::isInequality)) {
        return Optional.empty();
      }
    }
    return Optional.of(forceJoin(left, right));
  }

  private static boolean isInequality(Expr predicate) {
    return Expressions.isCall(Operators.NOT_EQUAL, predicate)
        || Expressions.isCall(GraphFunctions.DISJOINT_EDGES, predicate)
        || Expressions.isCall(GraphFunctions.DISJOINT_VERTICES, predicate);
  }

  /** Joins any two plans, as a pattern needs that falls apart. */
  Candidate forceJoin(Candidate left, Candidate right) {
    List<Variable> keys =
        left.plan().variables().stream()
            .filter(right.plan().variables()::contains)
            .map(Column::variable)
            .toList();
    List<Expr> predicates = newlyReady(left, right);
    Estimate paired = estimator.join(left.estimate(), right.estimate(), keys);
    Estimate estimate = estimator.filter(paired, predicates);
    DraftPlan plan;
    double work = estimate.rows();
    if (keys.isEmpty()) {
      ValueJoins joins =
          new ValueJoins(context, side(left), side(right), predicates, estimate.rows());
      Optional<DraftPlan> joined =
          context.uses(Optimization.JOIN_VALUES) ? joins.plan() : Optional.empty();
      plan = joined.orElseGet(() -> joins.everyPair(paired.rows()));
      work = joined.isPresent() ? work : paired.rows();
    } else {
      Join join =
          new Join(JoinKind.INNER, keys, List.of(), List.of(), Expressions.and(predicates), false);
      plan = left.plan().with(join, right.plan(), right.plan().variables(), estimate.rows());
    }
    BitSet parts = (BitSet) left.parts().clone();
    parts.or(right.parts());

    return new Candidate(
        parts,
        plan,
        estimate,
        union(left.withData(), right.withData()),
        work,
        left.cost()
            + right.cost()
            + work
            + BUILD_COST * Math.min(left.plan().rows(), right.plan().rows()));
  }

  private ValueJoins.Side side(Candidate candidate) {
    List<Column> bound = candidate.plan().variables();
    boolean finished =
        leaves.stream()
                .allMatch(
                    it ->
                        it.overlaps(candidate)
                            || Collections.disjoint(it.plan().variables(), bound))
            && repetitions.entrySet().stream()
                .allMatch(
                    it ->
                        candidate.parts().get(it.getKey())
                            || !(bound.contains(it.getValue().start(false))
                                || bound.contains(it.getValue().start(true))));
    return new ValueJoins.Side(candidate.plan(), columns -> supplies(candidate, columns), finished);
  }

  /** The ways to follow a repetition from one of the plan's vertices. */
  List<Candidate> expansions(Candidate input) {
    List<Candidate> found = new ArrayList<>();
    repetitions.forEach(
        (index, steps) -> {
          for (boolean backwards : List.of(false, true)) {
            if (!input.parts().get(index)
                && steps.isReadyFor(input.plan())
                && input.plan().variables().contains(steps.start(backwards))) {
              found.add(expand(input, index, steps, backwards));
            }
          }
        });
    return found;
  }

  private Candidate expand(Candidate input, int index, Steps steps, boolean backwards) {
    boolean closes = input.plan().variables().contains(steps.start(!backwards));
    Estimate reached = steps.estimate(input.plan(), input.estimate(), backwards, closes);
    DraftPlan expanded =
        steps.expand(input.plan(), backwards, Goal.EVERY_PATH, null, reached.rows());
    List<Expr> predicates = ready(expanded.variables(), input.withData(), List.of(input));
    predicates.removeIf(steps::settles);
    Estimate estimate = estimator.filter(reached, predicates);
    BitSet parts = (BitSet) input.parts().clone();
    parts.set(index);
    // Paths that end elsewhere than they must are walked all the same.
    double work = steps.estimate(input.plan(), input.estimate(), backwards, false).rows();
    return new Candidate(
        parts,
        select(expanded, predicates, estimate),
        estimate,
        input.withData(),
        work,
        input.cost() + work);
  }

  private List<Expr> newlyReady(Candidate left, Candidate right) {
    return ready(
        union(left.plan().variables(), right.plan().variables()),
        union(left.withData(), right.withData()),
        List.of(left, right));
  }

  /** The predicates that these columns allow and that none of the inputs has applied. */
  private List<Expr> ready(
      Collection<Column> columns, Set<Variable> withData, List<Candidate> inputs) {
    List<Expr> ready = new ArrayList<>();
    for (Condition condition : conditions) {
      if (supplies(columns, withData, condition.columns())
          && inputs.stream().noneMatch(input -> supplies(input, condition.columns()))) {
        ready.add(condition.predicate());
      }
    }
    return ready;
  }

  private static boolean supplies(Candidate candidate, Set<Column> wanted) {
    return supplies(candidate.plan().variables(), candidate.withData(), wanted);
  }

  private static boolean supplies(
      Collection<Column> columns, Set<Variable> withData, Set<Column> wanted) {
    for (Column column : wanted) {
      if (!(column instanceof Attribute
          ? withData.contains(column.variable())
          : columns.contains(column))) {
        return false;
      }
    }
    return true;
  }

  private static DraftPlan select(DraftPlan input, List<Expr> predicates, Estimate estimate) {
    return predicates.isEmpty()
        ? input
        : input.then(new Select(Expressions.and(predicates)), List.of(), estimate.rows());
  }

  private static <T> Set<T> union(Collection<T> first, Collection<T> second) {
    Set<T> both = new HashSet<>(first);
    both.addAll(second);
    return both;
  }
}
