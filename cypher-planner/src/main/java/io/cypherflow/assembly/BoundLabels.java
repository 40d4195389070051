package io.cypherflow.assembly;

import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.values.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Works out which labels the elements of a graph result can have, so that others are not read. */
final class BoundLabels {
  private BoundLabels() {}

  static Labels of(CheckedQuery query, Kind kind) {
    Map<Variable, Labels> known = new HashMap<>();
    Map<Variable, Expr> definitions = new HashMap<>();
    collect(query.clauses(), kind, known, definitions);
    List<Labels> options = new ArrayList<>();
    Deque<Variable> open = new ArrayDeque<>(query.bound());
    while (!open.isEmpty()) {
      Variable variable = open.pop();
      Expr definition = definitions.get(variable);
      if (variable.type().mayHold(kind) && definition != null && isMadeOfItsVariables(definition)) {
        open.addAll(Expressions.variables(definition));
      } else if (variable.type().mayHold(kind)) {
        options.add(known.getOrDefault(variable, Labels.any()));
      }
    }
    return new Labels.OneOf(options);
  }

  private static boolean isMadeOfItsVariables(Expr definition) {
    return !Expressions.contains(
        definition, part -> !(part instanceof Variable || part instanceof Expr.Call));
  }

  private static void collect(
      List<Clause> clauses,
      Kind kind,
      Map<Variable, Labels> known,
      Map<Variable, Expr> definitions) {
    for (Clause clause : clauses) {
      if (clause instanceof Clause.Let let) {
        definitions.putAll(let.bindings());
      } else if (clause instanceof Clause.Match match) {
        match
            .graph()
            .vertices()
            .forEach((vertex, labels) -> known.merge(vertex, labels, Labels::and));
        match.graph().edges().forEach(edge -> known.merge(edge.edge(), edge.types(), Labels::and));
        for (Repetition path :
            kind == Kind.EDGE ? match.graph().repetitions() : List.<Repetition>of()) {
          known.put(
              path.path(),
              new Labels.OneOf(path.step().edges().stream().map(QueryEdge::types).toList()));
        }
      }
    }
  }
}
