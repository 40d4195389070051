package io.cypherflow.planner;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.estimate.Estimator;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.plan.Operator.Cross;
import io.cypherflow.plan.Operator.Goal;
import io.cypherflow.plan.Operator.Join;
import io.cypherflow.plan.Operator.JoinKind;
import io.cypherflow.plan.Operator.JoinStrategy;
import io.cypherflow.plan.Operator.Scan;
import io.cypherflow.plan.Operator.ScanEdges;
import io.cypherflow.plan.Operator.ScanVertices;
import io.cypherflow.plan.Operator.Select;
import io.cypherflow.plan.Plan;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Exprs;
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
  record Partial(
      BitSet parts,
      Plan plan,
      Estimate estimate,
      Set<Variable> withData,
      double work,
      double cost) {
    boolean overlaps(Partial other) {
      return parts.intersects(other.parts);
    }
  }

  /** A predicate with the columns it reads. */
  private record Condition(Expr predicate, Set<Column> columns) {}

  /** What it costs to ship a row and put it in a table, compared with producing one. */
  private static final double BUILD_COST = 2;

  private final Planning planning;
  private final Estimator estimator;
  private final List<Condition> conditions;
  private final List<Partial> leaves = new ArrayList<>();
  private final Map<Integer, Steps> repetitions = new LinkedHashMap<>();

  /** The sets of variables that the pattern links. */
  private final List<Set<Column>> components = new ArrayList<>();

  JoinSpace(Planning planning, List<Expr> predicates) {
    this.planning = planning;
    this.estimator = planning.estimator();
    this.conditions = predicates.stream().map(it -> new Condition(it, Exprs.columns(it))).toList();
  }

  int size() {
    return leaves.size() + repetitions.size();
  }

  List<Partial> leaves() {
    return leaves;
  }

  boolean isComplete(Partial partial) {
    return partial.parts().cardinality() == size();
  }

  void addInput(Plan input) {
    Set<Variable> all = input.columns().stream().map(Column::variable).collect(Collectors.toSet());
    List<Expr> predicates = ready(input.columns(), all, List.of());
    Estimate estimate = estimator.filter(planning.estimateOf(input), predicates);
    addLeaf(select(input, predicates, estimate), estimate, all);
  }

  void addVertices(Variable vertex, Labels labels) {
    List<Expr> predicates = ready(List.of(vertex), Set.of(vertex), List.of());
    Estimate estimate = estimator.filter(estimator.vertices(vertex, labels), predicates);
    Scan scan = new ScanVertices(vertex, labels, Exprs.and(predicates));
    addLeaf(new Plan(scan, List.of(), List.of(vertex), estimate.rows()), estimate, Set.of(vertex));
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
        new Plan(
            new ScanEdges(edge, Exprs.and(predicates), source, target),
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

  private void addLeaf(Plan plan, Estimate estimate, Set<Variable> withData) {
    BitSet parts = new BitSet();
    parts.set(size());
    leaves.add(new Partial(parts, plan, estimate, withData, plan.rows(), plan.rows()));
    link(plan.columns());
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
  Optional<Partial> join(Partial left, Partial right) {
    if (Collections.disjoint(left.plan().columns(), right.plan().columns())) {
      boolean linked =
          components.stream()
              .anyMatch(
                  it ->
                      !Collections.disjoint(it, left.plan().columns())
                          && !Collections.disjoint(it, right.plan().columns()));
      if (linked || newlyReady(left, right).stream().allMatch(JoinSpace::isInequality)) {
        return Optional.empty();
      }
    }
    return Optional.of(combine(left, right, false));
  }

  private static boolean isInequality(Expr predicate) {
    return Exprs.isCall(Operators.NOT_EQUAL, predicate)
        || Exprs.isCall(GraphFunctions.DISJOINT_EDGES, predicate)
        || Exprs.isCall(GraphFunctions.DISJOINT_VERTICES, predicate);
  }

  /** Joins two finished parts of a pattern that falls apart. */
  Partial forceJoin(Partial left, Partial right) {
    return combine(left, right, true);
  }

  private Partial combine(Partial left, Partial right, boolean finished) {
    List<Variable> keys =
        left.plan().columns().stream()
            .filter(right.plan().columns()::contains)
            .map(Column::variable)
            .toList();
    List<Expr> predicates = newlyReady(left, right);
    Estimate paired = estimator.join(left.estimate(), right.estimate(), keys);
    Estimate estimate = estimator.filter(paired, predicates);
    List<Expr> leftValues = new ArrayList<>();
    List<Expr> rightValues = new ArrayList<>();
    for (Expr predicate : keys.isEmpty() ? predicates : List.<Expr>of()) {
      // A key that may fail is computed only for rows that have matched their whole part.
      Expr test =
          finished && predicate instanceof Expr.Lenient lenient
              ? lenient.attempt().children().get(0)
              : predicate;
      for (int side = 0; side < 2 && Exprs.isCall(Operators.EQUAL, test); side++) {
        if (supplies(left, Exprs.columns(test.children().get(side)))
            && supplies(right, Exprs.columns(test.children().get(1 - side)))) {
          leftValues.add(test.children().get(side));
          rightValues.add(test.children().get(1 - side));
        }
      }
    }
    boolean cross = keys.isEmpty() && leftValues.isEmpty();
    Plan plan;
    if (cross) {
      Plan large = (left.plan().rows() >= right.plan().rows() ? left : right).plan();
      Plan small = (left.plan().rows() >= right.plan().rows() ? right : left).plan();
      plan =
          select(
              large.with(new Cross(), small, small.columns(), paired.rows()), predicates, estimate);
    } else {
      Join join =
          new Join(
              JoinKind.INNER,
              keys,
              leftValues,
              rightValues,
              Exprs.and(predicates),
              false,
              JoinStrategy.SORT_MERGE);
      plan = left.plan().with(join, right.plan(), right.plan().columns(), estimate.rows());
    }
    BitSet parts = (BitSet) left.parts().clone();
    parts.or(right.parts());
    double work = (cross ? paired : estimate).rows();
    return new Partial(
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

  /** The ways to follow a repetition from one of the plan's vertices. */
  List<Partial> expansions(Partial input) {
    List<Partial> found = new ArrayList<>();
    repetitions.forEach(
        (index, steps) -> {
          for (boolean backwards : List.of(false, true)) {
            if (!input.parts().get(index)
                && input.plan().columns().contains(steps.start(backwards))) {
              found.add(expand(input, index, steps, backwards));
            }
          }
        });
    return found;
  }

  private Partial expand(Partial input, int index, Steps steps, boolean backwards) {
    Estimate reached = steps.estimate(input.plan(), input.estimate(), backwards);
    Plan expanded = steps.expand(input.plan(), backwards, Goal.EVERY_PATH, reached.rows());
    List<Expr> predicates = ready(expanded.columns(), input.withData(), List.of(input));
    Estimate estimate = estimator.filter(reached, predicates);
    BitSet parts = (BitSet) input.parts().clone();
    parts.set(index);
    // Paths that end elsewhere than they must are walked all the same.
    double work = steps.estimate(Plan.UNIT, input.estimate(), backwards).rows();
    return new Partial(
        parts,
        select(expanded, predicates, estimate),
        estimate,
        input.withData(),
        work,
        input.cost() + work);
  }

  private List<Expr> newlyReady(Partial left, Partial right) {
    return ready(
        union(left.plan().columns(), right.plan().columns()),
        union(left.withData(), right.withData()),
        List.of(left, right));
  }

  /** The predicates that these columns allow and that none of the inputs has applied. */
  private List<Expr> ready(
      Collection<Column> columns, Set<Variable> withData, List<Partial> inputs) {
    List<Expr> ready = new ArrayList<>();
    for (Condition condition : conditions) {
      if (supplies(columns, withData, condition.columns())
          && inputs.stream().noneMatch(input -> supplies(input, condition.columns()))) {
        ready.add(condition.predicate());
      }
    }
    return ready;
  }

  private static boolean supplies(Partial partial, Set<Column> wanted) {
    return supplies(partial.plan().columns(), partial.withData(), wanted);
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

  private static Plan select(Plan input, List<Expr> predicates, Estimate estimate) {
    return predicates.isEmpty()
        ? input
        : input.then(new Select(Exprs.and(predicates)), List.of(), estimate.rows());
  }

  private static <T> Set<T> union(Collection<T> first, Collection<T> second) {
    Set<T> both = new HashSet<>(first);
    both.addAll(second);
    return both;
  }
}
