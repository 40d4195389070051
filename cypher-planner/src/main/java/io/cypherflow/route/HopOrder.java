package io.cypherflow.route;

import static java.util.Objects.requireNonNull;

import io.cypherflow.estimate.Estimate;
import io.cypherflow.estimate.Estimator;
import io.cypherflow.estimate.PatternEstimator;
import io.cypherflow.physical.Move;
import io.cypherflow.physical.Restriction;
import io.cypherflow.plan.Hop;
import io.cypherflow.plan.LogicalOperator;
import io.cypherflow.plan.LogicalOperator.Goal;
import io.cypherflow.plan.Subpattern;
import io.cypherflow.plan.VarLengthEdge;
import io.cypherflow.planner.IndexSeek;
import io.cypherflow.planner.QueryPlan;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Finds the cheapest order for one pattern's edges. It tries each start, and after each edge keeps
 * the best few itineraries. An edge to a vertex that nothing else names comes last, where it is
 * only counted.
 */
final class HopOrder {
  /** What the work for one row takes, in about nanoseconds. */
  private static final double SCAN = 3;

  private static final double LOOKUP = 30;

  /** The lists and properties of the start are read in the order that they are stored in. */
  private static final double NEXT_LOOKUP = 8;

  private static final double NEIGHBOUR = 4;
  private static final double HALVING = 8;
  private static final double PREDICATE = 40;
  static final double EMIT = 150;

  /** An edge's properties are stored with its source, and are far apart for its target. */
  private static final double FAR_READ = 40;

  /** What a row costs an aggregation if its group's rows do not follow each other. */
  private static final double REGROUP = 60;

  /** The width of the search times the square of the pattern's edges stays below this. */
  private static final int EFFORT = 1000;

  private static final int MAX_WIDTH = 12;

  /** A longer list is not worth marking for the few matches that arrive together. */
  private static final double MAX_MARKED = 200;

  private final Subpattern pattern;
  private final Set<Variable> read;
  private final QueryPlan query;
  private final Estimator estimator;
  private final PatternEstimator patterns;

  /** What must be bound before a row can be made, if the rest is only counted. */
  private final Set<Variable> emitted;

  private final List<Variable> groupedBy;

  /** Whether all its matches become rows, and no start would spare their grouping an exchange. */
  private final boolean listsInAnyOrder;

  /**
   * Takes a pattern without the predicates that hops check themselves.
   *
   * @param read the variables that anything after the pattern reads
   * @param whole the traversal that it is a part of
   */
  HopOrder(
      Subpattern pattern, Set<Variable> read, LogicalOperator.Traverse whole, QueryPlan query) {
    groupedBy = query.form().matchesInOneTask() ? whole.groupedBy() : List.of();
    this.pattern = pattern;
    this.read = read;
    this.query = query;
    this.estimator = query.estimator();
    this.patterns = new PatternEstimator(estimator);
    this.emitted = new HashSet<>(pattern.variables());
    emitted.retainAll(whole.count() != null || !groupedBy.isEmpty() ? read : Set.of());
    listsInAnyOrder = !emitted.isEmpty() && groupedBy.isEmpty() && whole.patterns().size() == 1;
  }

  /** Goes on from an itinerary without turns. */
  Itinerary after(Itinerary before) {
    int edges = pattern.edges().size() + pattern.varLengths().size();
    int width = Math.max(1, Math.min(MAX_WIDTH, EFFORT / (1 + edges * edges)));
    List<Itinerary> best =
        Collections.disjoint(before.bound(), pattern.vertices().keySet())
            ? pattern.starts().stream()
                .map(it -> before.bound().isEmpty() ? start(before, it) : seek(before, it))
                .toList()
            : List.of(before);
    for (int taken = 0; taken < edges; taken++) {
      Map<List<Object>, Itinerary> next = new LinkedHashMap<>();
      for (Itinerary itinerary : cheapest(best, width)) {
        for (Itinerary longer : continuations(itinerary)) {
          next.merge(
              List.of(longer.bound(), position(longer)),
              longer,
              (a, b) -> a.cost() <= b.cost() ? a : b);
        }
      }
      best = List.copyOf(next.values());
    }
    return Collections.min(best, Comparator.comparingDouble(Itinerary::cost));
  }

  /** What the cost of the next hops depends on, besides what is bound. */
  private Optional<Variable> position(Itinerary itinerary) {
    return query.form().isPartitioned()
        ? Optional.ofNullable(itinerary.home())
        : itinerary.bound().stream().reduce((first, later) -> later);
  }

  /** Each row that is left will cost at least a lookup. */
  private static List<Itinerary> cheapest(List<Itinerary> all, int count) {
    return all.stream()
        .sorted(Comparator.comparingDouble(it -> it.cost() + LOOKUP * it.rows().rows()))
        .limit(count)
        .toList();
  }

  private Labels labelsOf(Variable vertex) {
    return requireNonNull(pattern.vertices().get(vertex));
  }

  private Itinerary start(Itinerary before, Variable vertex) {
    Estimate rows = estimator.vertices(vertex, labelsOf(vertex));
    Hop leaving = null;
    for (QueryEdge edge : pattern.edges()) {
      if (edge.source().equals(vertex) || edge.target().equals(vertex)) {
        Hop hop = Hop.of(edge, vertex, pattern.vertices());
        Estimate ends = estimator.ends(vertex, patterns.edges(hop));
        if (ends.rows() < rows.rows()) {
          leaving = hop;
          rows = ends;
        }
      }
    }
    List<Restriction> restrictions =
        pattern.predicates().stream().flatMap(it -> Restriction.of(it, vertex).stream()).toList();
    Move move = new Move.Start(vertex, labelsOf(vertex), leaving, restrictions, 1);
    Estimate passed = estimator.filter(rows, ready(before, move));
    // An index, or the chunks' ranges, will find a few among many.
    boolean seeks =
        passed.rows() < 100
            && restrictions.stream().anyMatch(it -> it.relation() == Restriction.Relation.ONE_OF);
    double checked =
        ready(before, move).isEmpty() ? 0 : (restrictions.isEmpty() ? rows : passed).rows();
    return turn(
        before, move, passed, (seeks ? 0.01 : 1) * SCAN * rows.rows() + NEXT_LOOKUP * checked);
  }

  /** The start of a pattern that shares no vertex with the rows at hand. */
  private Itinerary seek(Itinerary before, Variable vertex) {
    IndexSeek seek =
        IndexSeek.best(vertex, labelsOf(vertex), pattern.predicates(), estimator).orElseThrow();
    Estimate pairs = estimator.join(before.rows(), seek.vertices(), List.of());
    return turn(
        before,
        seek.move(),
        estimator.filter(pairs, ready(before, seek.move())),
        seek.cost(before.rows().rows()));
  }

  private List<Itinerary> continuations(Itinerary before) {
    List<Itinerary> found = new ArrayList<>();
    List<Hop> leaves = new ArrayList<>();
    for (QueryEdge edge : pattern.edges()) {
      for (Variable from : new LinkedHashSet<>(List.of(edge.source(), edge.target()))) {
        Hop hop = Hop.of(edge, from, pattern.vertices());
        if (!before.hasTaken(edge.edge()) && before.bound().contains(from)) {
          if (!before.bound().contains(hop.to()) && isLeaf(hop)) {
            leaves.add(hop);
          } else {
            found.add(follow(before, hop));
          }
        }
      }
    }
    for (VarLengthEdge written : pattern.varLengths()) {
      for (VarLengthEdge varLength : List.of(written, written.reversed())) {

        if (!before.hasTaken(varLength.path())
            && varLength.canStartWith(before.bound())
            && (!varLength.goal().isShortest() || varLength.equals(written))) {
          found.add(walk(before, varLength.knowing(before.bound())));
        }
      }
    }
    if (found.isEmpty()) {
      Hop leaf =
          leaves.stream()
              .filter(it -> it.from().equals(before.home()))
              .findFirst()
              .orElse(leaves.get(0));
      double rows = before.rows().rows();
      Move move = new Move.Follow(leaf, false, List.of(), null);
      found.add(
          before.then(move, before.rows(), rows * (lookup(before, leaf) + travel(before, move))));
    }
    return found;
  }

  private boolean isLeaf(Hop hop) {
    Variable end = hop.to();
    return !read.contains(end)
        && !read.contains(hop.edge().edge())
        && pattern.edges().stream()
                .filter(it -> it.source().equals(end) || it.target().equals(end))
                .count()
            == 1
        && pattern.varLengths().stream()
            .noneMatch(
                it ->
                    it.from().equals(end)
                        || it.to().equals(end)
                        || it.outerColumns().contains(hop.edge().edge()))
        && pattern.predicates().stream()
            .map(Expressions::variables)
            .noneMatch(it -> it.contains(end) || it.contains(hop.edge().edge()));
  }

  private Itinerary follow(Itinerary before, Hop hop) {
    boolean closes = before.bound().contains(hop.to());
    Estimate after = patterns.follow(before.rows(), hop, closes);
    Move move = new Move.Follow(hop, closes, List.of(), null);
    // From the end that was bound first, a closing hop finds the same list for many rows in a row.
    List<Variable> order = List.copyOf(before.bound());
    double rows = before.rows().rows();
    double degree = closes ? patterns.follow(before.rows(), hop, false).rows() / rows : 0;
    boolean sameList =
        closes
            && order.indexOf(hop.from()) < order.indexOf(hop.to())
            && !(query.form().isPartitioned() && degree > MAX_MARKED);
    double work =
        rows * ((sameList ? NEIGHBOUR : lookup(before, hop)) + travel(before, move))
            + NEIGHBOUR * after.rows();
    Variable edge = hop.edge().edge();
    if (hop.follows(false)
        && (read.contains(edge)
            || pattern.predicates().stream()
                .anyMatch(it -> Expressions.variables(it).contains(edge)))) {
      work += FAR_READ * after.rows();
    }
    if (closes) {
      work += (sameList ? after.rows() : rows) * HALVING * Math.log1p(degree) / Math.log(2);
    }
    return checked(before, move, after, work);
  }

  private Itinerary walk(Itinerary before, VarLengthEdge varLength) {
    boolean closes = before.bound().contains(varLength.to());
    Labels labels = labelsOf(varLength.to());
    Estimate after = patterns.walk(before.rows(), varLength, closes, pattern.vertices());
    double walked = patterns.walked(before.rows(), varLength);
    Move move = new Move.Walk(varLength, closes, labels, query.pathBudget(), null, false);
    if (varLength.goal() == Goal.EVERY_PATH) {
      return checked(before, move, after, walked * (LOOKUP + query.form().costOfSending()));
    }
    double rows = before.rows().rows();
    double visits = Math.min(walked, rows * patterns.edges(varLength.step()).rows());
    return checked(
        before,
        move,
        after.withRows(Math.min(after.rows(), closes ? rows : visits)),
        NEIGHBOUR * (closes ? Math.sqrt(visits * rows) : visits));
  }

  /** Only where matches are listed does a hop read the start's lists in one loop. */
  private double lookup(Itinerary before, Hop hop) {
    boolean leavesStart =
        !before.turns().isEmpty()
            && before.turns().get(0).move() instanceof Move.Start start
            && start.vertex().equals(hop.from());
    return leavesStart && listsInAnyOrder ? NEXT_LOOKUP : LOOKUP;
  }

  private double travel(Itinerary before, Move move) {
    return Objects.equals(move.home(), before.home()) ? 0 : query.form().costOfSending();
  }

  private Itinerary checked(Itinerary before, Move move, Estimate unchecked, double work) {
    List<Expr> predicates = ready(before, move);
    return turn(
        before,
        move,
        estimator.filter(unchecked, predicates),
        work + PREDICATE * predicates.size() * unchecked.rows());
  }

  private Itinerary turn(Itinerary before, Move move, Estimate after, double work) {
    Move first = before.turns().isEmpty() ? move : before.turns().get(0).move();
    boolean together =
        groupedBy.isEmpty()
            || (first instanceof Move.Start start && groupedBy.contains(start.vertex()));
    double emit = completes(before, move, emitted) ? EMIT + (together ? 0 : REGROUP) : 0;
    return before.then(move, after, work + emit * after.rows());
  }

  /** The predicates that a move binds the last variable of. */
  private List<Expr> ready(Itinerary before, Move move) {
    return pattern.predicates().stream()
        .filter(it -> completes(before, move, Expressions.variables(it)))
        .toList();
  }

  private static boolean completes(Itinerary before, Move move, Set<Variable> variables) {
    List<Variable> added = move.binds();
    return !Collections.disjoint(variables, added)
        && variables.stream().allMatch(it -> added.contains(it) || before.bound().contains(it));
  }
}
