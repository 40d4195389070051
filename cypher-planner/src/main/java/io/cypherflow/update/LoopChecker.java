package io.cypherflow.update;

import io.cypherflow.CypherException;
import io.cypherflow.functions.Operators;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Statement;
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * Cypher runs all clauses of a {@code FOREACH} or a subquery for one item before the next, and we
 * run one clause for all items before the next. This looks at each pair of steps for a way in which
 * that could differ, and has one of three things deal with it:
 *
 * <ul>
 *   <li>{@link Anchors}, if the steps meet only at elements that each row is known to start from;
 *   <li>a {@link WriteStep.Untouched}, if they meet only where a label or key turns out to be
 *       shared;
 *   <li>{@link RowOrder} at once, if no check can tell.
 * </ul>
 */
final class LoopChecker {
  private final StepList steps;
  private final PendingRows rows;
  private final LoopBody body;
  private final Anchors anchors;
  private final String loop;

  private LoopChecker(StepList steps, PendingRows rows, List<Clause> clauses, String loop) {
    this.steps = steps;
    this.rows = rows;
    this.loop = loop;
    body = new LoopBody(clauses);
    anchors = new Anchors(rows, clauses.get(0), body.assignments());
  }

  /** Takes the rows that the body starts from, and the loop's keyword. */
  static void check(StepList steps, PendingRows rows, List<Clause> clauses, String loop) {
    LoopChecker checker = new LoopChecker(steps, rows, clauses, loop);
    List<List<Clause>> groups = checker.body.groups;
    for (int i = 0; i < groups.size(); i++) {
      for (int j = 0; j < groups.size(); j++) {
        checker.checkShape(groups.get(i).get(0), groups.get(j), i == j);
        if (i != j) {
          checker.checkFields(LoopBody.assignments(groups.get(i)), groups.get(j));
        }
      }
    }
    checker.anchors.addCheck(steps, loop);
  }

  /** Whether a step may find what another creates, or miss what it deletes. */
  private void checkShape(Clause writer, List<Clause> reader, boolean same) {
    List<Clause.Creation> created = LoopBody.creations(writer);
    if (created.isEmpty() && !(writer instanceof Clause.Delete)) {
      return;
    }
    for (Clause clause :
        reader.stream().flatMap(it -> LoopBody.withSubqueries(it).stream()).toList()) {
      if (clause instanceof Clause.Invocation) {
        throw inOrder("a procedure in it may find what it creates or deletes");
      } else if (clause instanceof Clause.Match match) {
        if (writer instanceof Clause.Delete delete) {
          checkDeleted(delete, match.graph());
        }
        created.forEach(it -> checkCreated(it, created, match.graph()));
      } else if (!same
          && clause instanceof Clause.Merge merge
          && (writer instanceof Clause.Delete || mayFind(merge, writer))) {
        throw inOrder("a MERGE in it may find what another of its clauses creates or deletes");
      }
    }
  }

  /**
   * What one item has deleted, another would only delete again, if nothing else of its match is
   * gone.
   */
  private void checkDeleted(Clause.Delete delete, QueryGraph pattern) {
    if (!pattern.repetitions().isEmpty()
        || !pattern.variables().contains(delete.target())
        || !body.groups.stream()
            .map(group -> group.get(0))
            .allMatch(
                it ->
                    it.equals(delete)
                        || ((it instanceof Clause.Match || it instanceof Clause.Where)
                            && !LoopBody.hasSubquery(it.expressions())))) {
      throw inOrder("a pattern in it may miss what it deletes");
    }
    for (Variable other : pattern.variables()) {
      if (!other.equals(delete.target()) && other.type().mayBe(delete.target().type())) {
        requireUntouched(
            Assignment.deleting(delete.target()), new FieldUse(other, new Field.Deleted(), null));
      }
    }
  }

  private void checkCreated(
      Clause.Creation created, List<Clause.Creation> beside, QueryGraph pattern) {
    boolean safe =
        created instanceof Clause.CreateEdge edge
            ? pattern.repetitions().stream()
                    .flatMap(path -> path.step().edges().stream())
                    .noneMatch(it -> hasType(edge, it))
                && pattern.edges().stream()
                    .filter(
                        it ->
                            mayMatch(
                                edge, beside, it, (vertex, end) -> hasLabels(vertex, end, pattern)))
                    .allMatch(
                        it ->
                            anchors.addEdge(
                                it,
                                Stream.of(edge.source(), edge.target())
                                    .filter(end -> !body.ownToItem.contains(end))
                                    .toList(),
                                pattern))
            : pattern.vertices().keySet().stream()
                .noneMatch(vertex -> mayBe(created, vertex, pattern));
    if (!safe) {
      throw inOrder("a pattern in it may find what it creates");
    }
  }

  private static boolean hasType(Clause.CreateEdge created, QueryGraph.QueryEdge edge) {
    return created.dynamic() || edge.types().test(created.labels());
  }

  private static boolean hasLabels(Clause.Creation created, Variable vertex, QueryGraph pattern) {
    return created.dynamic()
        || pattern.vertices().getOrDefault(vertex, Labels.any()).test(created.labels());
  }

  /** An edge does not match if an end that is created with it does not. */
  private static boolean mayMatch(
      Clause.CreateEdge created,
      List<Clause.Creation> beside,
      QueryGraph.QueryEdge edge,
      BiPredicate<Clause.Creation, Variable> fits) {
    BiPredicate<Variable, Variable> endFits =
        (own, wanted) ->
            beside.stream()
                .filter(it -> it.element().equals(own))
                .allMatch(it -> fits.test(it, wanted));
    return hasType(created, edge)
        && ((endFits.test(created.source(), edge.source())
                && endFits.test(created.target(), edge.target()))
            || (!edge.directed()
                && endFits.test(created.source(), edge.target())
                && endFits.test(created.target(), edge.source())));
  }

  /** The end of an edge is only new if that edge is. */
  private boolean mayBe(Clause.Creation created, Variable vertex, QueryGraph pattern) {
    return !rows.defines(vertex)
        && pattern.edges().stream()
            .noneMatch(edge -> edge.source().equals(vertex) || edge.target().equals(vertex))
        && hasLabels(created, vertex, pattern)
        && pattern.predicates().stream()
            .filter(predicate -> Expressions.isCall(Operators.EQUAL, predicate))
            .flatMap(equality -> equality.children().stream())
            .noneMatch(
                side ->
                    side instanceof Attribute read
                        && read.variable().equals(vertex)
                        && startsWithout(created, read));
  }

  /** Whether it gets the property later is for {@link #checkFields}. */
  private static boolean startsWithout(Clause.Creation created, Attribute read) {
    return read.field() instanceof Field.Key key
        && Expressions.keysOf(created.properties())
            .filter(keys -> keys.stream().noneMatch(key.key()::equalsIgnoreCase))
            .isPresent();
  }

  private boolean mayFind(Clause.Merge merge, Clause other) {
    List<Clause.Creation> created = LoopBody.creations(other);
    BiPredicate<Clause.Creation, Variable> fitsAt =
        (own, variable) ->
            merge.creations().stream()
                .filter(it -> it.element().equals(variable))
                .allMatch(wanted -> fits(own, wanted));
    if (other instanceof Clause.Merge second && areInterchangeable(merge, second)) {
      return false;
    } else if (merge.pattern().edges().isEmpty()) {
      return created.stream().anyMatch(it -> fitsAt.test(it, merge.creations().get(0).element()));
    }
    // A new vertex alone matches no pattern that has an edge.
    return merge.pattern().edges().stream()
        .anyMatch(
            wanted ->
                created.stream()
                    .anyMatch(
                        it ->
                            it instanceof Clause.CreateEdge edge
                                && fitsAt.test(edge, wanted.edge())
                                && mayMatch(edge, created, wanted, fitsAt)));
  }

  /** Whichever comes first, the same is created, and no action asks which one has. */
  private boolean areInterchangeable(Clause.Merge first, Clause.Merge second) {
    Set<Variable> asked =
        Liveness.variables(body.assignments().stream().map(Assignment::condition));
    return Stream.of(first, second)
            .allMatch(
                it ->
                    !asked.contains(it.created())
                        && it.creations().size() == 1
                        && it.pattern().edges().stream().allMatch(QueryGraph.QueryEdge::directed))
        && fits(first.creations().get(0), second.creations().get(0))
        && fits(second.creations().get(0), first.creations().get(0));
  }

  private static boolean fits(Clause.Creation created, Clause.Creation wanted) {
    return created.getClass() == wanted.getClass()
        && (created.dynamic() || created.labels().containsAll(wanted.labels()))
        && Expressions.keysOf(created.properties())
            .map(
                keys ->
                    Expressions.keysOf(wanted.properties()).orElseThrow().stream()
                        .allMatch(key -> keys.contains(key) || key.equals(Labels.COMPUTED)))
            .orElse(true);
  }

  /** Whether a step may read or overwrite what another assigns. */
  private void checkFields(List<Assignment> assignments, List<Clause> reader) {
    boolean searches =
        reader.get(0) instanceof Clause.Merge
            || reader.stream().anyMatch(it -> !LoopBody.patternsIn(it).isEmpty());
    for (FieldUse use : assignments.isEmpty() ? List.<FieldUse>of() : uses(reader)) {
      for (Assignment assignment : assignments) {
        boolean apart =
            body.ownToItem.contains(use.owner())
                ? !isFound(assignment.target())
                : body.ownToItem.contains(assignment.target())
                    && !searches
                    && !isFound(use.owner());
        if (!apart
            && use.isChangedBy(List.of(assignment))
            && !anchors.addField(use, assignment.target())) {
          requireUntouched(assignment, use);
        }
      }
    }
  }

  /** Whether a {@code MERGE} binds it, which alone may give one item what another has created. */
  private boolean isFound(Expr element) {
    return body.groups.stream()
        .anyMatch(
            group ->
                group.get(0) instanceof Clause.Merge merge && merge.elements().contains(element));
  }

  /** What a step reads, and what it sets, since the last of two assignments wins. */
  private static List<FieldUse> uses(List<Clause> group) {
    List<FieldUse> uses = new ArrayList<>();
    group.forEach(clause -> uses.addAll(FieldUse.in(clause)));
    if (group.get(0) instanceof Clause.Merge merge) {
      uses.addAll(FieldUse.in(new Clause.Match(merge.pattern())));
    }
    for (Assignment assignment : LoopBody.assignments(group)) {
      uses.add(new FieldUse(assignment.target(), fieldOf(assignment), null));
    }
    return uses;
  }

  private static Field fieldOf(Assignment assignment) {
    if (assignment.effect().isOnLabels()) {
      List<String> names = assignment.labels();
      return names.size() == 1 && !names.contains(Labels.COMPUTED)
          ? new Field.HasLabels(Labels.allOf(names))
          : Field.Part.LABELS;
    }
    return assignment.key() instanceof Expr.Constant key && key.value() instanceof String name
        ? new Field.Key(name)
        : Field.Part.PROPERTIES;
  }

  private void requireUntouched(Assignment assignment, FieldUse use) {
    Expr owner = use.owner();
    // Labels say where an element was found, which holds only while none is taken away.
    boolean known =
        owner.type().isElement()
            && body.assignments().stream()
                .noneMatch(it -> it.effect() == Statement.Effect.REMOVE_LABELS);
    Labels labels =
        !known
            ? Labels.any()
            : owner instanceof Variable variable && rows.defines(variable)
                ? steps
                    .labels()
                    .of(List.of(owner), owner.type().is(Kind.VERTEX) ? Kind.VERTEX : Kind.EDGE)
                : body.labels.getOrDefault(owner, Labels.any());
    steps.untouchedBy(assignment).add(new WriteStep.Untouched(owner.type(), labels, use.field()));
    steps.addRisk(
        "one clause of " + loop + " may change " + use + ", and another reads or changes that");
  }

  private CypherException inOrder(String cause) {
    return RowOrder.matters(
        loop
            + (loop.equals("CALL") ? " runs row by row, and " : " runs item by item, and ")
            + cause);
  }
}
