package io.cypherflow.planner;

import io.cypherflow.functions.Operators;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator.Unit;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.syntax.PathPattern.Search;
import io.cypherflow.syntax.Syntax;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans one query graph: its joins, then its shortest paths, then the predicates that had to wait.
 */
final class MatchPlanner {

  private final PlanContext context;
  private final PlanBuilder builder;
  private final Set<Variable> existing;

  private JoinOrder order;
  private boolean traverses;

  /** Whether all work must hang on the rows at hand, which may be none. */
  private boolean startsFromRows;

  MatchPlanner(PlanContext context, PlanBuilder builder, Set<Variable> existing) {
    this.order = context.joinOrder();
    this.traverses = context.form().traverses();
    this.context = context;
    this.builder = builder;
    this.existing = existing;
  }

  /** Takes what later clauses will demand of its rows, which may spare the walking of paths. */
  void add(QueryGraph written, List<Expr> demands) {
    QueryGraph graph = PushPathPredicates.apply(written);
    add(
        graph,
        graph.repetitions().stream().filter(it -> it.search() != Search.EVERY).toList(),
        demands,
        null);
  }

  /** Joins the pattern in this order, even on a store. */
  void addJoined(QueryGraph graph, JoinOrder joins) {
    traverses = false;
    addFromRows(graph, joins);
  }

  /** Takes an order that starts from the rows at hand. A traversal does so too. */
  void addFromRows(QueryGraph graph, JoinOrder joins) {
    order = joins;
    startsFromRows = true;
    add(graph, List.of());
  }

  /**
   * Gives at least the matches that a selector will choose. For that its longest repetition may be
   * tried by rising length between each two ends, unless listing all its paths is less work.
   */
  void addForSelector(QueryGraph written, PathPattern.Choice choice) {
    QueryGraph graph = PushPathPredicates.apply(written);
    DraftPlan input = builder.plan();
    add(graph, List.of(), List.of(), null);
    DraftPlan listed = builder.plan();
    int longest = graph.repetitions().stream().mapToInt(it -> it.bounds().max()).max().orElse(0);
    List<DraftPlan> plans = new ArrayList<>();
    for (Repetition path : graph.repetitions()) {
      if (path.bounds().max() == longest && path.bounds().isLong()) {
        builder.replace(input);
        add(graph, List.of(path), List.of(), choice);
        plans.add(builder.plan());
      }
    }
    // A rule takes no path for a long one.
    if (plans.isEmpty() || context.estimator().isMeasured()) {
      plans.add(listed);
    }
    builder.replace(Collections.min(plans, Comparator.comparingDouble(DraftPlan::cost)));
  }

  private void add(
      QueryGraph graph,
      List<Repetition> shortest,
      List<Expr> demands,
      PathPattern.@Nullable Choice choice) {
    List<Expr> early = new ArrayList<>();
    List<Expr> late = new ArrayList<>();
    List<Expr> onShortest = new ArrayList<>();
    for (Expr predicate : graph.predicates()) {
      if (shortest.stream().anyMatch(it -> Expressions.variables(predicate).contains(it.path()))) {
        onShortest.add(predicate);
      } else if (Expressions.isRandom(predicate)
          || Expressions.contains(predicate, Expr.Subquery.class::isInstance)) {
        late.add(predicate);
      } else {
        schedule(builder.prepare(predicate), early, late);
      }
    }
    for (Variable vertex : graph.vertices().keySet()) {
      // An edge's scan never has a null end, but a lone vertex or a path of no steps would pass
      // one.
      if (builder.plan().variables().contains(vertex) && !isEndOfEdge(graph, vertex)) {
        early.add(Expressions.notNull(vertex));
      }
    }
    List<Expr> all = Stream.concat(graph.predicates().stream(), demands.stream()).toList();
    List<Steps> paths =
        graph.repetitions().stream()
            .filter(it -> !shortest.contains(it))
            .map(it -> new Steps(context, builder, it, all))
            .toList();
    if (!traverses) {
      join(graph, paths, early);
    } else {
      paths = new TraversalPlanner(context, builder, early, startsFromRows).add(graph, paths);
    }
    paths.forEach(steps -> late.addAll(steps.raiseFailures()));
    builder.select(late);
    new ShortestPathPlanner(context, builder).add(shortest, onShortest, choice);
  }

  private void schedule(Expr predicate, List<Expr> early, List<Expr> late) {
    if (new ElementLoader(context, builder).isNeededFor(predicate)) {
      late.add(predicate);
    } else if (Expressions.mayFailAsPredicate(predicate)) {
      early.add(
          new Expr.Lenient(
              new Expr.Logic(Syntax.Connective.AND, List.of(predicate)), Expressions.TRUE));
      late.add(predicate);
    } else {
      early.add(predicate);
      // A join on two properties would else pair up all rows that lack them.
      if (Expressions.isCall(Operators.EQUAL, predicate)
          && predicate.children().stream().allMatch(Attribute.class::isInstance)) {
        predicate.children().forEach(side -> early.add(Expressions.notNull(side)));
      }
    }
  }

  private void join(QueryGraph graph, List<Steps> paths, List<Expr> predicates) {
    DraftPlan input = builder.plan();
    JoinSpace space = new JoinSpace(context, predicates);
    if (!(input.operator() instanceof Unit)) {
      space.addInput(input);
    }
    Set<Variable> read = new HashSet<>();
    predicates.forEach(
        predicate ->
            Expressions.columns(predicate).stream()
                .filter(Attribute.class::isInstance)
                .forEach(it -> read.add(it.variable())));
    graph
        .vertices()
        .forEach(
            (vertex, labels) -> {
              boolean exists =
                  isEndOfEdge(graph, vertex) && (context.isVerified() || existing.contains(vertex));
              boolean known =
                  input.variables().contains(vertex)
                      || (exists && !read.contains(vertex) && !context.needsData(vertex));
              if (!labels.isAny() || !known) {
                space.addVertices(vertex, labels);
              }
            });
    graph.edges().forEach(edge -> space.addEdges(edge, graph.vertices()));
    paths.forEach(space::addRepetition);
    JoinSpace.Candidate best = order.join(space);
    context.remember(best.estimate());
    builder.replace(best.plan());
  }

  private static boolean isEndOfEdge(QueryGraph graph, Variable vertex) {
    return graph.edges().stream()
        .anyMatch(edge -> edge.source().equals(vertex) || edge.target().equals(vertex));
  }
}
