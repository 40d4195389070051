package io.cypherflow.update;

import io.cypherflow.query.Assignment;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A place where an expression reads an element's data.
 *
 * @param within the outermost subquery around it, if there is one
 */
public record FieldUse(Expr owner, Field field, Expr.@Nullable Subquery within) {

  /** What a part of an expression reads by itself, if it reads anything. */
  static @Nullable FieldUse of(Expr part) {
    if (part instanceof Attribute attribute) {
      return new FieldUse(attribute.variable(), attribute.field(), null);
    }
    return part instanceof Expr.Access access
            && (access.owner().type().mayBe(Kind.VERTEX) || access.owner().type().mayBe(Kind.EDGE))
        ? new FieldUse(access.owner(), access.field(), null)
        : null;
  }

  static boolean readsGraph(Expr expr) {
    return Expressions.contains(expr, part -> part instanceof Expr.Subquery || of(part) != null);
  }

  public static boolean readsGraph(List<Clause> clauses) {
    return clauses.stream().anyMatch(clause -> !in(clause).isEmpty());
  }

  /** False only if some clauses give the same rows whatever edges of a type there are. */
  public static boolean mayReadEdges(List<Clause> clauses, String type) {
    Set<Expr> others = new HashSet<>();
    for (Clause clause : clauses) {
      if (clause instanceof Clause.Match match) {
        if (!match.graph().repetitions().isEmpty()
            || match.graph().edges().stream().anyMatch(it -> it.types().test(Kind.EDGE, type))) {
          return true;
        }
        match.graph().edges().forEach(edge -> others.add(edge.edge()));
      }
      if (!clause.nested().isEmpty()
          || clause instanceof Clause.Invocation
          || clause
              .expressions()
              .anyMatch(it -> Expressions.contains(it, Expr.Subquery.class::isInstance))
          || in(clause).stream()
              .anyMatch(use -> use.owner.type().mayBe(Kind.EDGE) && !others.contains(use.owner))) {
        return true;
      }
    }
    return false;
  }

  static List<FieldUse> in(Stream<? extends Expr> exprs) {
    List<FieldUse> uses = new ArrayList<>();
    exprs.forEach(expr -> add(expr, null, uses));
    return uses;
  }

  /** With the labels that its patterns test. */
  static List<FieldUse> in(Clause clause) {
    List<FieldUse> uses = new ArrayList<>();
    add(clause, null, uses);
    return uses;
  }

  private static void add(Expr expr, Expr.@Nullable Subquery within, List<FieldUse> uses) {
    FieldUse use = of(expr);
    if (use != null) {
      uses.add(new FieldUse(use.owner, use.field, within));
    } else if (expr instanceof Expr.Subquery subquery) {
      Expr.Subquery outermost = within != null ? within : subquery;
      subquery.clauses().forEach(clause -> add(clause, outermost, uses));
      add(subquery.result(), outermost, uses);
    }
    expr.children().forEach(child -> add(child, within, uses));
  }

  private static void add(Clause clause, Expr.@Nullable Subquery within, List<FieldUse> uses) {
    if (clause instanceof Clause.OptionalMatch optional) {
      optional.clauses().forEach(inner -> add(inner, within, uses));
    } else if (clause instanceof Clause.Subcall call) {
      call.clauses().forEach(inner -> add(inner, within, uses));
    } else if (clause instanceof Clause.Invocation call) {
      // A procedure may read anything.
      Stream.of(Field.Part.PROPERTIES, Field.Part.LABELS)
          .forEach(
              field ->
                  uses.add(
                      new FieldUse(
                          new Variable(call.arguments().id(), call.name(), Type.ELEMENT),
                          field,
                          within)));
    } else if (clause instanceof Clause.UnionAll union) {
      union.parts().forEach(part -> part.forEach(inner -> add(inner, within, uses)));
    } else {
      if (clause instanceof Clause.Match match) {
        addLabels(match.graph(), within, uses);
      }
      clause.expressions().forEach(expr -> add(expr, within, uses));
    }
  }

  private static void addLabels(
      QueryGraph graph, Expr.@Nullable Subquery within, List<FieldUse> uses) {
    graph
        .vertices()
        .forEach(
            (vertex, labels) ->
                uses.add(new FieldUse(vertex, new Field.HasLabels(labels), within)));
    graph.repetitions().forEach(path -> addLabels(path.step(), within, uses));
  }

  boolean isChangedBy(Collection<Assignment> assignments) {
    return assignments.stream().anyMatch(it -> it.mayChange(owner.type(), field));
  }

  /** Whether an assignment reads this of the element that it changes. */
  boolean isOwn(Assignment assignment) {
    return within == null && owner.equals(assignment.target()) && !isEnd();
  }

  @Override
  public String toString() {
    return field.describe(owner);
  }

  boolean isEnd() {
    return field == Field.Part.SOURCE || field == Field.Part.TARGET;
  }
}
