package io.cypherflow.update;

import io.cypherflow.ErrorKind;
import io.cypherflow.functions.WriteFunctions;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Plans {@code DELETE}. With {@code DETACH} a read first finds the edges. Without it the same read
 * comes at the end of the statement, which may yet delete them, and fails if it finds one.
 */
final class DeletePlanner {
  private final StepList steps;
  private final List<Deleted> deleted = new ArrayList<>();

  /**
   * Some rows' deleted vertices.
   *
   * @param detachedBy how many steps that create came before their edges were deleted, if they were
   */
  private record Deleted(PendingRows rows, Expr target, int detachedBy) {}

  DeletePlanner(StepList steps) {
    this.steps = steps;
  }

  void plan(PendingRows rows, List<Clause.Delete> deletes, Predicate<Variable> neededLater) {
    Set<Variable> mentioned = Liveness.variables(deletes.stream().map(Clause.Delete::target));
    UnaryOperator<Expr> seeding =
        rows.seeding(
            deletes.stream().map(Clause.Delete::target), neededLater.or(mentioned::contains));
    List<Expr> targets =
        deletes.stream()
            .map(it -> rows.computed(Expressions.TRUE, seeding.apply(it.target())))
            .toList();
    Predicate<Variable> needed = neededLater.or(Liveness.variables(targets.stream())::contains);
    rows.end(needed, false);
    for (int i = 0; i < targets.size(); i++) {
      Expr target = targets.get(i);
      if (target.type().mayHold(Kind.VERTEX)) {
        if (deletes.get(i).detach()) {
          detach(rows.fork(), target);
        }
        deleted.add(
            new Deleted(rows.fork(), target, deletes.get(i).detach() ? steps.creations() : -1));
      }
    }
    new EditPlanner(steps, rows)
        .plan(targets.stream().map(Assignment::deleting).toList(), false, needed);
  }

  private void detach(PendingRows rows, Expr target) {
    Variable edge = edgesOf(rows, target);
    rows.resume(steps.readAside(rows, List.of(edge), true));
    new EditPlanner(steps, rows).plan(List.of(Assignment.deleting(edge)), false, variable -> false);
  }

  /** How many deletions of vertices wait for their check. */
  int size() {
    return deleted.size();
  }

  void dropFrom(int first) {
    deleted.subList(first, deleted.size()).clear();
  }

  /**
   * Says that the deletions from one on are in a loop, so that all its steps may come after them.
   * Gives the slots that their checks read.
   */
  List<Slot> repeatedFrom(int first, int creationsBefore) {
    List<Deleted> inLoop = deleted.subList(first, deleted.size());
    inLoop.replaceAll(
        it -> new Deleted(it.rows, it.target, Math.min(it.detachedBy, creationsBefore)));
    return inLoop.stream().flatMap(it -> UpdatePlan.resumed(it.rows.clauses()).stream()).toList();
  }

  /** Checks the deletions from one on. Call it where their transaction ends. */
  void requireNoEdgesLeft(int first) {
    for (Deleted vertices : deleted.subList(first, deleted.size())) {
      if (vertices.detachedBy < steps.creations()) {
        PendingRows rows = vertices.rows;
        Variable edge = edgesOf(rows, vertices.target);
        rows.add(new Clause.Where(Expressions.not(Expressions.access(edge, new Field.Deleted()))));
        steps.failOnAny(
            rows,
            ErrorKind.CONSTRAINT_VERIFICATION_FAILED,
            "A deleted vertex still has edges, such as one of the type %s. Delete them too, or use DETACH DELETE.",
            Expressions.access(edge, Field.Part.TYPE));
      }
    }
    dropFrom(first);
  }

  /** Adds the clauses that give a row for each edge of a deleted vertex. */
  private Variable edgesOf(PendingRows rows, Expr target) {
    Variable.Factory variables = steps.variables();
    Variable vertex =
        target instanceof Variable same && same.type().is(Kind.VERTEX)
            ? same
            : variables.hidden("deleted", Type.VERTEX);
    if (!vertex.equals(target)) {
      rows.add(new Clause.Unwinding(Expressions.call(WriteFunctions.VERTICES_IN, target), vertex));
    }
    Variable edge = variables.hidden("e", Type.EDGE);
    Variable other = variables.hidden("v", Type.VERTEX);
    Map<Variable, Labels> ends = new LinkedHashMap<>();
    Stream.of(vertex, other).forEach(end -> ends.put(end, Labels.any()));
    rows.add(new Clause.Group(List.of(vertex), Map.of()));
    rows.add(
        new Clause.Match(
            new QueryGraph(
                ends,
                List.of(new QueryEdge(edge, vertex, other, false, Labels.any())),
                List.of(),
                List.of())));
    return edge;
  }
}
