package io.cypherflow.planner;

import static java.util.Objects.requireNonNull;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.estimate.PatternEstimator;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.LogicalOperator.JoinKind;
import io.cypherflow.plan.LogicalOperator.Traverse;
import io.cypherflow.plan.LogicalOperator.Unit;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.plan.VarLengthEdge;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Plans a pattern on a store. Each connected part becomes one {@link Traverse}, which starts from
 * the rows at hand if they bind one of its vertices. What a traversal cannot match is joined in
 * between: an edge that is bound already, and a path whose step is more than one plain edge.
 */
final class TraversalPlanner {
  private final PlanContext context;
  private final PlanBuilder builder;

  /** The predicates that no operator has applied yet. */
  private final List<Expr> waiting;

  private final boolean startsFromRows;

  /** With {@code startsFromRows}, no edge is followed without one of the rows at hand. */
  TraversalPlanner(
      PlanContext context, PlanBuilder builder, List<Expr> predicates, boolean startsFromRows) {
    this.startsFromRows = startsFromRows;
    this.context = context;
    this.builder = builder;
    this.waiting = new ArrayList<>(predicates);
  }

  /** Gives the paths that are joined. */
  List<Steps> add(QueryGraph graph, List<Steps> paths) {
    Set<Column> named = new HashSet<>(builder.plan().variables());
    Map<Boolean, List<QueryEdge>> isNew =
        graph.edges().stream().collect(Collectors.partitioningBy(it -> named.add(it.edge())));
    List<VarLengthEdge> varLengths = new ArrayList<>();
    List<Steps> joined = new ArrayList<>();
    for (Steps path : paths) {
      path.asVarLength(Goal.EVERY_PATH, null)
          .ifPresentOrElse(varLengths::add, () -> joined.add(path));
    }
    List<Subpattern> parts =
        connectedParts(graph.vertices(), requireNonNull(isNew.get(true)), varLengths);
    List<QueryEdge> edges = new ArrayList<>(requireNonNull(isNew.get(false)));
    List<Steps> repetitions = new ArrayList<>(joined);
    while (!parts.isEmpty() || !edges.isEmpty() || !repetitions.isEmpty()) {
      boolean attached =
          take(parts, it -> it.vertices().keySet().stream().anyMatch(this::isBound), this::extend)
              || take(
                  edges,
                  it -> isBound(it.edge()),
                  it -> join(space -> space.addEdges(it, graph.vertices())))
              || take(
                  repetitions,
                  it -> isBound(it.start(false)) || isBound(it.start(true)),
                  this::join);
      if (!attached && !seek(parts)) {
        start(parts);
      }
    }
    builder.select(waiting);
    return joined;
  }

  private static <T> boolean take(List<T> open, Predicate<T> test, Consumer<T> planner) {
    Optional<T> found = open.stream().filter(test).findFirst();
    found.ifPresent(open::remove);
    found.ifPresent(planner);
    return found.isPresent();
  }

  private boolean isBound(Variable variable) {
    return builder.plan().variables().contains(variable);
  }

  private static List<Subpattern> connectedParts(
      Map<Variable, Labels> vertices, List<QueryEdge> edges, List<VarLengthEdge> varLengths) {
    Map<Variable, Variable> roots = new LinkedHashMap<>();
    vertices.keySet().forEach(vertex -> roots.put(vertex, vertex));
    BiConsumer<Variable, Variable> link =
        (first, second) -> {
          Variable kept = roots.get(first);
          Variable dropped = roots.get(second);
          roots.replaceAll((vertex, root) -> root.equals(dropped) ? kept : root);
        };
    edges.forEach(edge -> link.accept(edge.source(), edge.target()));
    varLengths.forEach(varLength -> link.accept(varLength.from(), varLength.to()));
    List<Subpattern> parts = new ArrayList<>();
    for (Variable root : new LinkedHashSet<>(roots.values())) {
      Map<Variable, Labels> own = new LinkedHashMap<>(vertices);
      own.keySet().removeIf(vertex -> !root.equals(roots.get(vertex)));
      parts.add(
          new Subpattern(
              JoinKind.INNER,
              own,
              edges.stream().filter(it -> own.containsKey(it.source())).toList(),
              varLengths.stream().filter(it -> own.containsKey(it.from())).toList(),
              List.of()));
    }
    return parts;
  }

  /** The waiting predicates that the plan's variables allow, with some more. */
  private List<Expr> ready(DraftPlan plan, Collection<? extends Column> more) {
    Set<Column> known = new HashSet<>(plan.variables());
    known.addAll(more);
    return waiting.stream().filter(it -> known.containsAll(Expressions.variables(it))).toList();
  }

  private void extend(Subpattern part) {
    commit(extended(builder.plan(), part));
  }

  private record Option(DraftPlan plan, Estimate estimate) {}

  private Option extended(DraftPlan input, Subpattern part) {
    Set<Column> known = new HashSet<>(input.variables());
    known.addAll(part.variables());
    Subpattern filtered =
        part.withPredicates(ready(input, part.variables()))
            .withVarLengths(part.varLengths().stream().map(it -> it.knowing(known)).toList());
    Estimate estimate =
        new PatternEstimator(context.estimator())
            .match(context.estimateOf(input), input.variables(), filtered);
    return new Option(Traverse.extend(input, filtered, estimate.rows()), estimate);
  }

  private void commit(Option option) {
    waiting.removeAll(ready(option.plan, List.of()));
    context.remember(option.estimate);
    builder.replace(option.plan);
  }

  private void join(Steps path) {
    waiting.removeAll(
        ready(builder.plan(), List.of(path.repetition().path())).stream()
            .filter(path::settles)
            .toList());
    join(space -> space.addRepetition(path));
  }

  /** What is joined lacks the attributes of its vertices, so the predicates wait. */
  private void join(Consumer<JoinSpace> other) {
    Option option = joined(List.of(), other);
    context.remember(option.estimate);
    builder.replace(option.plan);
  }

  private Option joined(List<Expr> predicates, Consumer<JoinSpace> other) {
    JoinSpace space = new JoinSpace(context, predicates);
    space.addInput(builder.plan());
    other.accept(space);
    JoinSpace.Candidate best = context.joinOrder().join(space);
    return new Option(best.plan(), best.estimate());
  }

  /** Looks one vertex of a part up for each row at hand, if an index makes that cheap. */
  private boolean seek(List<Subpattern> parts) {
    DraftPlan rows = builder.plan();
    for (Subpattern part : context.form().matchesInOneTask() ? parts : List.<Subpattern>of()) {
      for (Variable vertex : part.starts()) {
        Labels labels = requireNonNull(part.vertices().get(vertex));
        if (IndexSeek.best(vertex, labels, ready(rows, List.of(vertex)), context.estimator())
            .filter(it -> !context.estimator().isMeasured() || it.paysFor(rows.rows()))
            .isPresent()) {
          Subpattern alone =
              new Subpattern(
                  JoinKind.INNER, Map.of(vertex, labels), List.of(), List.of(), List.of());
          parts.remove(alone);
          extend(alone);
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Begins a part that shares no vertex with the rows at hand. Where a predicate links it to them,
   * it may be cheaper to join only the vertex that the predicate reads, and to go on from there.
   */
  private void start(List<Subpattern> parts) {
    boolean first = builder.plan().operator() instanceof Unit;
    Option best = null;
    Subpattern chosen = null;
    double least = Double.POSITIVE_INFINITY;
    for (Subpattern part : parts) {
      for (Subpattern begin : first ? List.of(part) : beginnings(part)) {
        Option alone = extended(DraftPlan.UNIT, begin);
        Option option =
            first
                ? alone
                : joined(
                    ready(builder.plan(), begin.variables()),
                    space -> space.addMatched(alone.plan, alone.estimate));
        double cost =
            option.plan.cost() + (begin.equals(part) ? 0 : extended(option.plan, part).plan.rows());
        if (best == null || cost < least) {
          best = option;
          chosen = begin;
          least = cost;
        }
      }
    }
    parts.remove(chosen);
    commit(requireNonNull(best));
  }

  private List<Subpattern> beginnings(Subpattern part) {
    // A path whose guards read the rows at hand is not walked without them.
    boolean waits =
        startsFromRows
            || part.varLengths().stream()
                .flatMap(it -> it.outerColumns().stream())
                .anyMatch(it -> isBound(it.variable()));
    List<Subpattern> beginnings = new ArrayList<>(waits ? List.of() : List.of(part));
    part.vertices()
        .forEach(
            (vertex, labels) -> {
              if (waits
                  || ready(builder.plan(), List.of(vertex)).stream()
                      .map(Expressions::variables)
                      .anyMatch(read -> read.size() > 1 && read.contains(vertex))) {
                beginnings.add(
                    new Subpattern(
                        JoinKind.INNER, Map.of(vertex, labels), List.of(), List.of(), List.of()));
              }
            });
    return beginnings;
  }
}
