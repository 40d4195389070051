package io.cypherflow.update;

import static java.util.Objects.requireNonNull;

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
import io.cypherflow.values.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Cypher runs all clauses of a {@code FOREACH} or a subquery for one item before the next, and we
 * run one clause for all items before the next. This refuses the bodies for which that could
 * differ.
 */
final class LoopChecker {
  /** The clauses that become one step each. */
  private final List<List<Clause>> groups = new ArrayList<>();

  /**
   * What a {@code CREATE} has made for one item, and only a {@code MERGE} could find for another.
   */
  private final Set<Expr> ownToItem = new HashSet<>();

  private final String loop;

  private LoopChecker(String loop) {
    this.loop = loop;
  }

  /** Takes the loop's keyword. */
  static void check(List<Clause> body, String loop) {
    LoopChecker checker = new LoopChecker(loop);
    checker.add(body);
    for (int i = 0; i < checker.groups.size(); i++) {
      for (int j = 0; j < checker.groups.size(); j++) {
        checker.check(checker.groups.get(i), checker.groups.get(j), i == j);
      }
    }
  }

  /** Assignments right after a {@code MERGE} join its actions, which run row by row. */
  static List<Clause> withJoinedActions(List<Clause> body) {
    List<Clause> joined = new ArrayList<>();
    for (Clause clause : body) {
      int last = joined.size() - 1;
      if (clause instanceof Clause.Assign assign
          && last >= 0
          && joined.get(last) instanceof Clause.Merge merge) {
        joined.set(
            last,
            merge.with(
                Stream.concat(merge.actions().stream(), Stream.of(assign.assignment())).toList()));
      } else {
        joined.add(clause);
      }
    }
    return joined;
  }

  private void add(List<Clause> body) {
    List<Clause> assigning = null;
    for (Clause clause : withJoinedActions(body)) {
      List<List<Clause>> nested =
          clause instanceof Clause.WritingCall call
              ? List.of(call.call().clauses())
              : clause instanceof Clause.Subcall call
                  ? List.of(call.clauses())
                  : clause instanceof Clause.OptionalMatch optional
                      ? List.of(optional.clauses())
                      : clause instanceof Clause.UnionAll union ? union.parts() : List.of();
      if (!nested.isEmpty()) {
        nested.forEach(this::add);
        assigning = null;
        continue;
      } else if (clause instanceof Clause.Assign && assigning != null) {
        assigning.add(clause);
        continue;
      }
      List<Clause> group =
          new ArrayList<>(List.of(clause instanceof Clause.ForEach each ? each.items() : clause));
      groups.add(group);
      assigning = clause instanceof Clause.Assign ? group : null;
      if (clause instanceof Clause.ForEach each) {
        add(each.clauses());
      } else if (clause instanceof Clause.Creation creation) {
        ownToItem.add(creation.element());
      }
    }
  }

  private void check(List<Clause> writer, List<Clause> other, boolean same) {
    Clause first = writer.get(0);
    boolean changesShape =
        first instanceof Clause.Creation
            || first instanceof Clause.Merge
            || first instanceof Clause.Delete;
    if (changesShape
        && other.stream()
            .flatMap(Clause::expressions)
            .anyMatch(it -> Expressions.contains(it, Expr.Subquery.class::isInstance))) {
      throw refusal("a pattern or subquery in it may find what it creates or deletes");
    } else if (changesShape
        && (other.get(0) instanceof Clause.Invocation
            || (other.get(0) instanceof Clause.Match match && mayMeet(match.graph(), first)))) {
      throw refusal("a MATCH or a procedure in it may find what it creates or deletes");
    } else if (same) {
      return;
    }
    List<Assignment> all = assignments(writer);
    List<Assignment> shared = all.stream().filter(it -> !ownToItem.contains(it.target())).toList();
    for (FieldUse use : uses(other)) {
      if (!ownToItem.contains(use.owner())
          && use.isChangedBy(other.get(0) instanceof Clause.Merge ? all : shared)) {
        throw refusal("one of its clauses changes " + use + ", and another reads or changes that");
      }
    }
    if (other.get(0) instanceof Clause.Merge merge
        && (first instanceof Clause.Delete || mayFind(merge, first))) {
      throw refusal("a MERGE in it may find what another of its clauses creates or deletes");
    }
  }

  /** Whether a pattern may match otherwise once an earlier item has created or deleted. */
  private boolean mayMeet(QueryGraph pattern, Clause writer) {
    if (writer instanceof Clause.Delete delete) {
      // What one item has deleted, another would only delete again.
      boolean onlyDeletes =
          groups.stream()
              .map(group -> group.get(0))
              .allMatch(
                  it ->
                      it instanceof Clause.Delete
                          || it instanceof Clause.Match
                          || it instanceof Clause.Where);
      List<Variable> all =
          groups.stream()
              .flatMap(
                  group ->
                      group.get(0) instanceof Clause.Match match
                          ? match.graph().variables().stream()
                          : Stream.empty())
              .distinct()
              .toList();
      return !onlyDeletes
          || !all.stream()
              .filter(it -> !it.type().is(Kind.VERTEX) || delete.target().type().mayBe(Kind.VERTEX))
              .allMatch(delete.target()::equals);
    }
    List<QueryGraph.QueryEdge> edges =
        Stream.concat(
                pattern.edges().stream(),
                pattern.repetitions().stream().flatMap(path -> path.step().edges().stream()))
            .toList();
    return creations(writer).stream()
        .anyMatch(
            created ->
                created instanceof Clause.CreateEdge
                    ? edges.stream()
                        .anyMatch(edge -> created.dynamic() || edge.types().test(created.labels()))
                    : pattern.vertices().keySet().stream()
                        .anyMatch(vertex -> mayBe(created, vertex, pattern)));
  }

  /** The end of an edge is only new if that edge is. */
  private boolean mayBe(Clause.Creation created, Variable vertex, QueryGraph pattern) {
    return pattern.edges().stream()
            .noneMatch(edge -> edge.source().equals(vertex) || edge.target().equals(vertex))
        && (created.dynamic()
            || requireNonNull(pattern.vertices().get(vertex)).test(created.labels()))
        && pattern.predicates().stream()
            .filter(predicate -> Expressions.isCall(Operators.EQUAL, predicate))
            .flatMap(equality -> equality.children().stream())
            .noneMatch(
                side ->
                    side instanceof Attribute read
                        && read.variable().equals(vertex)
                        && staysNull(created, read));
  }

  /** Whether a new element lacks this property, and nothing in the loop can set it. */
  private boolean staysNull(Clause.Creation created, Attribute read) {
    return read.field() instanceof Field.Key key
        && Expressions.keysOf(created.properties())
            .filter(keys -> keys.stream().noneMatch(key.key()::equalsIgnoreCase))
            .isPresent()
        && groups.stream()
            .map(LoopChecker::assignments)
            .noneMatch(new FieldUse(read.variable(), key, null)::isChangedBy);
  }

  private static List<Clause.Creation> creations(Clause clause) {
    return clause instanceof Clause.Merge merge
        ? merge.creations()
        : clause instanceof Clause.Creation one ? List.of(one) : List.of();
  }

  private static List<Assignment> assignments(List<Clause> group) {
    return group.get(0) instanceof Clause.Merge merge
        ? merge.actions()
        : group.stream()
            .filter(Clause.Assign.class::isInstance)
            .map(it -> ((Clause.Assign) it).assignment())
            .toList();
  }

  /** What a step reads, and what it sets, since the last of two assignments wins. */
  private static List<FieldUse> uses(List<Clause> group) {
    List<FieldUse> uses = new ArrayList<>();
    group.forEach(clause -> uses.addAll(FieldUse.in(clause)));
    if (group.get(0) instanceof Clause.Merge merge) {
      uses.addAll(FieldUse.in(new Clause.Match(merge.pattern())));
    }
    for (Assignment assignment : assignments(group)) {
      Field field =
          assignment.effect().isOnLabels()
              ? new Field.HasLabels(Labels.allOf(assignment.labels()))
              : assignment.key() instanceof Expr.Constant key && key.value() instanceof String name
                  ? new Field.Key(name)
                  : Field.Part.PROPERTIES;
      uses.add(new FieldUse(assignment.target(), field, null));
    }
    return uses;
  }

  private static boolean mayFind(Clause.Merge merge, Clause other) {
    List<Clause.Creation> created = creations(other);
    // A new vertex alone matches no pattern that has an edge.
    return !(other instanceof Clause.Merge second && areInterchangeable(merge, second))
        && merge.creations().stream()
            .filter(it -> it instanceof Clause.CreateEdge || merge.pattern().edges().isEmpty())
            .anyMatch(wanted -> created.stream().anyMatch(it -> fits(it, wanted)));
  }

  /** Whichever comes first, the same is created. */
  private static boolean areInterchangeable(Clause.Merge first, Clause.Merge second) {
    return Stream.of(first, second)
            .allMatch(
                it ->
                    it.actions().isEmpty()
                        && it.creations().size() == 1
                        && it.pattern().edges().stream().allMatch(QueryGraph.QueryEdge::directed))
        && fits(first.creations().get(0), second.creations().get(0))
        && fits(second.creations().get(0), first.creations().get(0));
  }

  private static boolean fits(Clause.Creation created, Clause.Creation wanted) {
    return created.getClass() == wanted.getClass()
        && (created.dynamic() || created.labels().containsAll(wanted.labels()))
        && Expressions.keysOf(created.properties())
            .map(keys -> keys.containsAll(Expressions.keysOf(wanted.properties()).orElseThrow()))
            .orElse(true);
  }

  private CypherException refusal(String cause) {
    return loop.equals("CALL")
        ? Refusals.dependsOnRowOrder(
            "CALL runs row by row, and " + cause,
            "Give each clause a CALL of its own, or write them without one.")
        : Refusals.dependsOnRowOrder(
            "FOREACH runs item by item, and " + cause,
            "Give each clause a FOREACH of its own, or use UNWIND.");
  }
}
