package io.cypherflow.plan;

import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expr.Aggregation;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern.Bounds;
import io.cypherflow.values.Kind;
import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one node of a logical plan computes. How it runs is for the physical plan to say. It gives
 * exactly the columns that its {@link Plan} lists.
 */
public sealed interface LogicalOperator extends Serializable {
  /** Whether running it twice on the same rows may give different results. */
  default boolean isRandom() {
    Collection<? extends Expr> exprs = List.of();
    if (this instanceof Select select) {
      exprs = List.of(select.predicate());
    } else if (this instanceof Unwind unwind) {
      exprs = List.of(unwind.list());
    } else if (this instanceof Project project) {
      exprs = project.bindings().values();
    } else if (this instanceof Aggregate aggregate) {
      exprs = aggregate.aggregations().values();
    }
    return exprs.stream().anyMatch(Expressions::isRandom);
  }

  /** One row without columns. */
  record Unit() implements LogicalOperator {}

  /**
   * The rows that an earlier step of the statement has left.
   *
   * @param counted whether their number is known, and not only estimated
   */
  record Given(Slot slot, boolean counted) implements LogicalOperator {}

  /**
   * A procedure's dataflow. Its input has each list of arguments once, and its rows have that and a
   * list of results.
   */
  record Invoke(String name, Slot.Supply flow, Variable arguments, List<Variable> results)
      implements LogicalOperator {}

  /** One row for each graph of a collection, with its id as a string. */
  record Graphs(Variable id) implements LogicalOperator {}

  /**
   * The distinct keys of the left input of the nearest correlated join whose right input this is
   * in, each with the attributes asked for.
   */
  record Argument(List<Variable> keys) implements LogicalOperator {}

  /** Reads elements from the graph, filters them and keeps the fields that are needed. */
  sealed interface Scan extends LogicalOperator {
    Variable element();

    Labels labels();

    Expr predicate();

    default Kind kind() {
      return this instanceof ScanVertices ? Kind.VERTEX : Kind.EDGE;
    }
  }

  record ScanVertices(Variable element, Labels labels, Expr predicate) implements Scan {}

  /**
   * Binds an edge and its ends. It does not check that the ends exist.
   *
   * @param sourceLabels what the plan demands of the source elsewhere, so files may be skipped
   */
  record ScanEdges(QueryEdge edge, Expr predicate, Labels sourceLabels, Labels targetLabels)
      implements Scan {
    @Override
    public Variable element() {
      return edge.edge();
    }

    @Override
    public Labels labels() {
      return edge.types();
    }
  }

  /**
   * Matches patterns by lookups in a store, one after the other. It starts from each row of its
   * input, if it has one. The attributes of all that the patterns name come from the store.
   *
   * @param count if there is one, a row may stand for as many matches as it says
   * @param cutoff if there is one, rows that enough others have beaten may be left out
   * @param groupedBy to start at one of these vertices spares the aggregation above it an exchange
   */
  record Traverse(
      List<Subpattern> patterns,
      @Nullable Variable count,
      @Nullable Cutoff cutoff,
      List<Variable> groupedBy)
      implements LogicalOperator {
    public Traverse(List<Subpattern> patterns) {
      this(patterns, null, null, List.of());
    }

    public Traverse counting(@Nullable Variable column) {
      return new Traverse(patterns, column, cutoff, groupedBy);
    }

    /**
     * A plan that also matches the pattern. One traversal goes on where another has ended, but a
     * search stays apart.
     */
    public static DraftPlan extend(DraftPlan input, Subpattern pattern, double rows) {
      List<Variable> bound = pattern.isTest() ? List.of() : pattern.variables();
      DraftPlan plan = input.then(new Traverse(List.of(pattern)), bound, rows);
      if (input.operator() instanceof Traverse before
          && !pattern.isSearchBetweenEnds()
          && !before.patterns.get(0).isSearchBetweenEnds()) {
        List<Subpattern> all = Stream.concat(before.patterns.stream(), Stream.of(pattern)).toList();
        return new DraftPlan(new Traverse(all), input.inputs(), plan.variables(), rows);
      }
      return input.operator() instanceof Unit ? plan.withInputs(List.of()) : plan;
    }

    public boolean names(Variable variable) {
      return patterns.stream().anyMatch(pattern -> pattern.variables().contains(variable));
    }

    /** The vertices that its patterns name, and what their predicates read. */
    public Set<Column> read() {
      Set<Column> read = new LinkedHashSet<>();
      for (Subpattern pattern : patterns) {
        read.addAll(pattern.vertices().keySet());
        pattern.predicates().forEach(predicate -> read.addAll(Expressions.columns(predicate)));
        pattern.varLengths().forEach(varLength -> read.addAll(varLength.outerColumns()));
      }
      return read;
    }
  }

  record Select(Expr predicate) implements LogicalOperator {}

  record Project(Map<Variable, Expr> bindings) implements LogicalOperator {}

  record Unwind(Expr list, Variable item, Variable index) implements LogicalOperator {}

  /**
   * Pairs the rows of two inputs.
   *
   * @param keys variables that must be identical on both sides, where null matches null
   * @param leftValues expressions that must be equivalent to the {@code rightValues}
   * @param predicate checked on each pair; only inner joins have one
   * @param correlated whether the right input reads the left one through an {@link Argument}
   */
  record Join(
      JoinKind kind,
      List<Variable> keys,
      List<Expr> leftValues,
      List<Expr> rightValues,
      Expr predicate,
      boolean correlated)
      implements LogicalOperator {
    public static Join on(JoinKind kind, List<Variable> keys, boolean correlated) {
      return new Join(kind, keys, List.of(), List.of(), Expressions.TRUE, correlated);
    }

    /** The same join with its inputs swapped. */
    public Join mirrored() {
      return new Join(kind, keys, rightValues, leftValues, predicate, correlated);
    }

    /** Whether it is an inner join of two independent inputs on variables alone. */
    public boolean isPlain() {
      return kind == JoinKind.INNER && leftValues.isEmpty() && !correlated;
    }
  }

  /** The right input of a semi or anti join has each key once. */
  enum JoinKind {
    INNER,
    LEFT_OUTER,
    SEMI,
    ANTI;

    /** Whether a left row without a match gives a row. */
    public boolean keepsUnmatched() {
      return this == LEFT_OUTER || this == ANTI;
    }
  }

  /** Gives each row a random lane below {@code lanes}, to spread one key over several tasks. */
  record Salt(Variable lane, long lanes) implements LogicalOperator {}

  /** Gives each row once for every lane, to meet rows that have a {@link Salt}. */
  record Replicate(Variable lane, long lanes) implements LogicalOperator {}

  /**
   * Joins its first input with two more, which are broadcast, and those with each other.
   *
   * @param firstKeys what the first input has in common with the second
   * @param secondKeys what it has in common with the third
   * @param shared the element that the second and third have in common
   */
  record Intersect(
      List<Variable> firstKeys, List<Variable> secondKeys, Variable shared, Expr predicate)
      implements LogicalOperator {}

  /** Drops most rows of its first input whose key is in no row of the second. */
  record RuntimeFilter(Variable key) implements LogicalOperator {}

  /** Passes its input on, and keeps it for each {@link Reuse} with this id. */
  record Share(int id) implements LogicalOperator {}

  /**
   * The rows of a {@link Share}. If it has an input, that says what the rows are, and is not run.
   *
   * @param names the variables that have another name here
   */
  record Reuse(int id, Map<Variable, Variable> names) implements LogicalOperator {
    public Column rename(Column column) {
      return (Column)
          Expressions.rewrite(column, part -> part instanceof Variable ? names.get(part) : null);
    }
  }

  /**
   * Replaces equal rows with fewer, each with a count of those that it stands for.
   *
   * @param weights the counts that the input has already
   */
  record Collapse(List<Variable> weights, Variable count) implements LogicalOperator {}

  /**
   * Every pair of rows. The right input should be the smaller.
   *
   * @param band if there is one, the pairs outside it are left out
   * @param exists if there is one, a left row comes out once if any of its pairs passes it
   */
  record Cross(@Nullable Band band, @Nullable Expr exists) implements LogicalOperator {
    public Cross(@Nullable Band band) {
      this(band, null);
    }
  }

  /** A value of a right row must lie between those of a left row, or equal one. */
  record Band(Expr value, @Nullable Expr least, @Nullable Expr most) implements Serializable {
    public boolean isClosed() {
      return least != null && most != null;
    }

    public Band and(Band other) {
      return new Band(value, least == null ? other.least : least, most == null ? other.most : most);
    }

    public List<Expr> bounds() {
      return Stream.of(least, most).filter(Objects::nonNull).toList();
    }

    @Override
    public String toString() {
      return (least == null ? "" : least + " <= ") + value + (most == null ? "" : " <= " + most);
    }
  }

  /** Lets each task pass only about so many rows of each key, whichever come first. */
  record PerKeyLimit(List<Variable> keys, long rows) implements LogicalOperator {}

  /**
   * Follows the steps of its second input from each row of its first.
   *
   * @param to bound by the expansion, or checked if the input has it already
   * @param beam if not zero, each task keeps only about so many walks of one length and start
   * @param failure a column of the steps that may hold an error, which each path with such a step
   *     takes on
   */
  record Expand(
      Variable from,
      Variable to,
      Variable path,
      @Nullable Variable failure,
      List<Variable> chain,
      boolean backwards,
      boolean directed,
      Bounds bounds,
      Goal goal,
      Morphisms morphisms,
      Guard guard,
      @Nullable PathChoice choice,
      int beam)
      implements LogicalOperator, PathSpec {
    public Expand using(Goal other) {
      return new Expand(
          from, to, path, failure, chain, backwards, directed, bounds, other, morphisms, guard,
          choice, beam);
    }

    /** One that finds only a few of the paths, and not the longest. */
    public Expand narrowed(int walks, int extraSteps) {
      Bounds shorter =
          new Bounds(bounds.min(), (int) Math.min(bounds.max(), (long) bounds.min() + extraSteps));
      return new Expand(
          from, to, path, failure, chain, backwards, directed, shorter, goal, morphisms, guard,
          choice, walks);
    }

    /** What it reads of its first input, besides the ends. */
    public Set<Column> inputColumns() {
      Set<Column> read = outerColumns();
      read.add(choice == null ? from : choice.loaded(from));
      return read;
    }

    public Set<Column> stepColumns() {
      Set<Column> read = new LinkedHashSet<>(chain);
      Stream.ofNullable(failure).forEach(read::add);
      guard.columns().stream().filter(it -> chain.contains(it.variable())).forEach(read::add);
      if (choice != null) {
        chain.stream().skip(1).map(choice::loaded).forEach(read::add);
      }
      return read;
    }
  }

  /** What an expansion gives for each pair of ends. */
  enum Goal {
    EVERY_PATH,
    SHORTEST_PATH,
    ALL_SHORTEST_PATHS,
    /** The shortest of those that a {@link PathChoice} accepts. */
    RISING_LENGTH,
    /** One row, and no path. */
    REACHABILITY;

    public boolean isShortest() {
      return this != EVERY_PATH && this != REACHABILITY;
    }
  }

  /**
   * One row for each group. Columns that are neither keys nor aggregations depend on the keys. A
   * second input, if there is one, lists the partitions that have a row even without input.
   *
   * @param partition keys that are compared for identity, so that 1 and 1.0 differ
   * @param weights a row stands for as many as the product of these {@link Collapse counts}
   * @param numbered the keys that are vertices of a store, and are compared by their {@link
   *     Field.StoreNumber numbers}
   */
  record Aggregate(
      List<Variable> partition,
      List<Variable> keys,
      Map<Variable, Aggregation> aggregations,
      List<Variable> weights,
      List<Variable> numbered)
      implements LogicalOperator {
    public Aggregate(
        List<Variable> partition, List<Variable> keys, Map<Variable, Aggregation> aggregations) {
      this(partition, keys, aggregations, List.of(), List.of());
    }

    /** The columns that stand for its keys. */
    public List<Column> keyColumns() {
      return keys.stream()
          .map(
              it ->
                  numbered.contains(it) ? new Attribute(it, new Field.StoreNumber()) : (Column) it)
          .toList();
    }
  }

  /**
   * Keeps a range of each partition's rows.
   *
   * @param order holds each row's order key; without one, any rows will do
   * @param withTies whether rows that tie count as one
   */
  record Top(
      List<Variable> partition, @Nullable Variable order, long skip, long limit, boolean withTies)
      implements LogicalOperator {}

  record Union() implements LogicalOperator {}

  /**
   * Copies a column, and gives the elements anywhere inside it the data of the second input.
   *
   * @param loaded the column of the second input that has each element with its data
   */
  record Fetch(Column source, Variable target, Attribute loaded) implements LogicalOperator {}
}
