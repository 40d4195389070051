package io.cypherflow.update;

import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.syntax.Labels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The clauses of a {@code FOREACH} or a subquery, at any depth, in the groups that become steps.
 */
final class LoopBody {
  final List<List<Clause>> groups = new ArrayList<>();

  /** What a {@code CREATE} has made for one item, which another item can only find by a pattern. */
  final Set<Expr> ownToItem = new HashSet<>();

  /** What each variable's element has where a pattern first binds it. */
  final Map<Expr, Labels> labels = new HashMap<>();

  LoopBody(List<Clause> clauses) {
    add(clauses);
  }

  /**
   * Moves assignments behind the {@code MERGE}s and {@code CREATE}s that follow them. They then
   * become one step, which changes each element in the order of the rows.
   *
   * <pre>
   * MERGE (a) SET a.x = 1 MERGE (b) SET b.x = 2    becomes    MERGE (a) MERGE (b) SET a.x = 1, b.x = 2
   * </pre>
   *
   * That no pattern tests what they change is left to the {@link LoopChecker}.
   */
  static List<Clause> withAssignmentsLast(List<Clause> body) {
    List<Clause> moved = new ArrayList<>();
    List<Assignment> waiting = new ArrayList<>();
    for (Clause clause : body) {
      Clause bare =
          clause instanceof Clause.Merge merge && !hasSubquery(merge.expressions())
              ? merge.with(List.of())
              : clause;
      if (!(clause instanceof Clause.Assign) && !mayPass(waiting, bare)) {
        waiting.forEach(it -> moved.add(new Clause.Assign(it)));
        waiting.clear();
      }
      if (clause instanceof Clause.Assign assign) {
        waiting.add(assign.assignment());
        continue;
      }
      moved.add(bare);
      if (clause instanceof Clause.Merge merge && !hasSubquery(merge.expressions())) {
        // A row with several matches must still make its earlier changes once.
        waiting.replaceAll(it -> it.onlyIf(merge.first()));
        waiting.addAll(merge.actions());
      }
    }
    waiting.forEach(it -> moved.add(new Clause.Assign(it)));
    return moved;
  }

  private static boolean mayPass(List<Assignment> assignments, Clause clause) {
    return (clause instanceof Clause.Merge || clause instanceof Clause.Creation)
        && !hasSubquery(
            Stream.concat(
                clause.expressions(), assignments.stream().flatMap(Assignment::expressions)))
        && FieldUse.in(clause).stream().noneMatch(use -> use.isChangedBy(assignments));
  }

  static boolean hasSubquery(Stream<? extends Expr> exprs) {
    return exprs.anyMatch(it -> Expressions.contains(it, Expr.Subquery.class::isInstance));
  }

  private void add(List<Clause> body) {
    List<Clause> assigning = null;
    for (Clause clause : withAssignmentsLast(body)) {
      List<List<Clause>> nested = clause.nested();
      if (!nested.isEmpty()) {
        nested.forEach(this::add);
        assigning = null;
      } else if (clause instanceof Clause.Assign && assigning != null) {
        assigning.add(clause);
      } else {
        List<Clause> group =
            new ArrayList<>(List.of(clause instanceof Clause.ForEach each ? each.items() : clause));
        groups.add(group);
        assigning = clause instanceof Clause.Assign ? group : null;
        addParts(clause);
      }
    }
  }

  private void addParts(Clause clause) {
    if (clause instanceof Clause.ForEach each) {
      add(each.clauses());
    } else if (clause instanceof Clause.Creation creation) {
      ownToItem.add(creation.element());
    }
    for (QueryGraph pattern :
        clause instanceof Clause.Merge merge ? List.of(merge.pattern()) : patternsIn(clause)) {
      pattern.vertices().forEach(labels::putIfAbsent);
      pattern.edges().forEach(edge -> labels.putIfAbsent(edge.edge(), edge.types()));
    }
  }

  /** The clause, and all in its subqueries. */
  static List<Clause> withSubqueries(Clause clause) {
    List<Clause> all = new ArrayList<>(List.of(clause));
    clause
        .expressions()
        .forEach(
            expr ->
                Expressions.forEachDeep(
                    expr,
                    part -> {
                      if (part instanceof Expr.Subquery subquery) {
                        new LoopBody(subquery.clauses()).groups.forEach(all::addAll);
                      }
                    }));
    return all;
  }

  /** What it and its subqueries match. */
  static List<QueryGraph> patternsIn(Clause clause) {
    return withSubqueries(clause).stream()
        .flatMap(it -> it instanceof Clause.Match match ? Stream.of(match.graph()) : Stream.empty())
        .toList();
  }

  List<Assignment> assignments() {
    return groups.stream().flatMap(group -> assignments(group).stream()).toList();
  }

  static List<Assignment> assignments(List<Clause> group) {
    return group.get(0) instanceof Clause.Merge merge
        ? merge.actions()
        : group.stream()
            .filter(Clause.Assign.class::isInstance)
            .map(it -> ((Clause.Assign) it).assignment())
            .toList();
  }

  static List<Clause.Creation> creations(Clause clause) {
    return clause instanceof Clause.Merge merge
        ? merge.creations()
        : clause instanceof Clause.Creation one ? List.of(one) : List.of();
  }
}
