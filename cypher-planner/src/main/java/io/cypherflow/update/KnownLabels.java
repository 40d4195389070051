package io.cypherflow.update;

import io.cypherflow.planner.PatternLabels;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Slot;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.Statement;
import io.cypherflow.syntax.SyntaxTrees;
import io.cypherflow.values.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The labels that the elements in a statement's rows can have, so that no step reads others. */
final class KnownLabels {
  private final PatternLabels all = new PatternLabels();
  private final Map<Expr, Labels> byVariable = new HashMap<>();

  /** Takes a clause, and the variables before it. */
  void add(Clause clause, Set<Variable> defined) {
    all.add(List.of(clause));
    for (Clause part :
        clause instanceof Clause.OptionalMatch optional ? optional.clauses() : List.of(clause)) {
      if (part instanceof Clause.Match match) {
        Map<Variable, Labels> matched = new HashMap<>(match.graph().vertices());
        match.graph().edges().forEach(edge -> matched.put(edge.edge(), edge.types()));
        matched.keySet().removeAll(defined);
        byVariable.putAll(matched);
      } else if (part instanceof Clause.Creation creation) {
        byVariable.put(creation.element(), Labels.allOf(creation.labels()));
      }
    }
  }

  /** Drops what an assignment may have made untrue. */
  void forget(Assignment assignment) {
    if (assignment.effect().isOnLabels()) {
      boolean removes = assignment.effect() == Statement.Effect.REMOVE_LABELS;
      Predicate<Labels> outdated =
          labels ->
              labels.dependsOn(assignment.labels())
                  && (removes || SyntaxTrees.contains(labels, Labels.Not.class::isInstance));
      all.forget(outdated);
      byVariable.values().removeIf(outdated);
    }
  }

  /** Those of the vertices, or of the edges, in some values. */
  Labels of(List<? extends Expr> values, Kind kind) {
    Labels unknown = all.of(kind);
    return Labels.anyOf(
        values.stream()
            .filter(value -> value.type().mayHold(kind))
            .map(value -> byVariable.getOrDefault(value, unknown))
            .toList());
  }

  /** The ends of an edge in a row may be read too. */
  Clause resume(Slot slot) {
    Labels edges = of(slot.variables(), Kind.EDGE);
    Labels vertices =
        edges.equals(Labels.none()) ? of(slot.variables(), Kind.VERTEX) : all.of(Kind.VERTEX);
    return new Clause.Resume(slot, vertices, edges, 1, false);
  }
}
