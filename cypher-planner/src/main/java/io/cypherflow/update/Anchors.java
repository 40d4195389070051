package io.cypherflow.update;

import io.cypherflow.ErrorKind;
import io.cypherflow.functions.Aggregator;
import io.cypherflow.functions.Operators;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.values.IntegerRange;
import io.cypherflow.values.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The elements that each row of a loop starts from: those that it is given, and those that its
 * first pattern would find if no row had written. Where rows meet only at these, one grouping shows
 * that they do not meet at all.
 *
 * <pre>
 * CALL (r) { MATCH (p {id: r.id}) WHERE p.v < r.v SET p.v = r.v }    no two rows have the same p
 * </pre>
 */
final class Anchors {
  private final PendingRows rows;
  private final Clause first;

  /**
   * The first pattern without the tests whose outcome may change, if it still belongs to its row.
   */
  private final @Nullable QueryGraph loose;

  /** Whether each is changed, or only read. */
  private final Map<Expr, Boolean> used = new LinkedHashMap<>();

  /** Takes the rows that the loop starts from, its first clause, and all its assignments. */
  Anchors(PendingRows rows, Clause first, List<Assignment> assignments) {
    this.rows = rows;
    this.first = first;
    loose = first instanceof Clause.Match match ? loosened(match.graph(), assignments) : null;
  }

  private @Nullable QueryGraph loosened(QueryGraph pattern, List<Assignment> assignments) {
    QueryGraph stable =
        pattern.withPredicates(
            pattern.predicates().stream()
                .filter(it -> !LoopBody.hasSubquery(Stream.of(it)) && !Expressions.isRandom(it))
                .filter(
                    it ->
                        FieldUse.in(Stream.of(it)).stream()
                            .noneMatch(use -> use.isChangedBy(assignments)))
                .toList());
    boolean tied =
        stable.vertices().keySet().stream().anyMatch(rows::defines)
            || stable.predicates().stream()
                .anyMatch(
                    it ->
                        Expressions.isCall(Operators.EQUAL, it)
                            && Expressions.variables(it).stream().anyMatch(rows::defines));
    // Without a test on its key, a vertex would be looked for among all.
    boolean keyed =
        pattern.predicates().stream()
            .filter(it -> !stable.predicates().contains(it))
            .noneMatch(
                it ->
                    Expressions.isCall(Operators.EQUAL, it)
                        && Expressions.variables(it).stream().anyMatch(rows::defines));
    return tied
            && keyed
            && FieldUse.in(new Clause.Match(stable)).stream()
                .noneMatch(use -> use.isChangedBy(assignments))
        ? stable
        : null;
  }

  private boolean has(Expr element) {
    return element instanceof Variable variable
        && (rows.defines(variable) || (loose != null && loose.variables().contains(variable)));
  }

  /** Takes a field that is read and the element in which it is changed, if both are anchors. */
  boolean addField(FieldUse use, Expr target) {
    return add(List.of(use.owner()), List.of(target));
  }

  /**
   * The same for an edge that is looked for, and the ends that a new one shares with other rows.
   */
  boolean addEdge(QueryGraph.QueryEdge wanted, List<Variable> ends, QueryGraph pattern) {
    // The first pattern finds the anchors, so it must not depend on the writes.
    return !(loose != null && first instanceof Clause.Match match && match.graph().equals(pattern))
        && add(
            Stream.of(wanted.source(), wanted.target()).filter(this::has).limit(1).toList(), ends);
  }

  private boolean add(List<? extends Expr> read, List<? extends Expr> changed) {
    if (read.isEmpty() || !Stream.concat(read.stream(), changed.stream()).allMatch(this::has)) {
      return false;
    }
    read.forEach(it -> used.putIfAbsent(it, false));
    changed.forEach(it -> used.put(it, true));
    return true;
  }

  /** Adds the step that looks for an anchor which one row changes and another has. */
  void addCheck(StepList steps, String loop) {
    if (!used.containsValue(true)) {
      return;
    }
    Variable.Factory variables = steps.variables();
    Expr serial = rows.numbered(variable -> true).serial();
    PendingRows check = rows.fork();
    if (loose != null) {
      check.add(new Clause.Match(loose));
    }
    Expr all = Expressions.call(Operators.LIST, List.copyOf(used.keySet()));
    Variable index = variables.hidden("index", Type.INTEGER);
    Variable element = variables.hidden("anchor", all.type().item());
    Variable changes = variables.hidden("changes", Type.BOOLEAN);
    Variable users = variables.hidden("rows", Type.INTEGER);
    check.add(
        new Clause.Unwinding(Expressions.constant(IntegerRange.of(0, used.size() - 1, 1)), index));
    check.add(new Clause.Let(Map.of(element, Expressions.call(Operators.SUBSCRIPT, all, index))));
    check.add(new Clause.Where(Expressions.notNull(element)));
    Expr changed =
        Expressions.call(
            Operators.SUBSCRIPT, Expressions.constant(List.copyOf(used.values())), index);
    check.add(
        new Clause.Group(
            List.of(element),
            Map.of(
                changes, new Expr.Aggregation(Aggregator.MAX, false, List.of(changed)),
                users, new Expr.Aggregation(Aggregator.COUNT, true, List.of(serial)))));
    check.add(
        new Clause.Where(
            Expressions.and(
                List.of(
                    changes,
                    Expressions.call(Operators.GREATER, users, Expressions.constant(1L))))));
    String names = used.keySet().stream().map(String::valueOf).collect(Collectors.joining(" or "));
    steps.failOnAny(
        check,
        ErrorKind.UNSUPPORTED,
        RowOrder.PREFIX
            + "several rows of "
            + loop
            + " have the same "
            + names
            + ", and one changes it",
        users);
    steps.addRisk(
        "several rows of " + loop + " may have the same " + names + ", and one changes it");
  }
}
