package io.cypherflow.planner;

import static java.util.Objects.requireNonNull;

import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Optional;

/**
 * A list of a path's elements, such as {@code nodes(p)} or a variable of a quantified pattern.
 *
 * @param path the repetition's own, or a longer one that it is a part of
 * @param members the variables of a step whose elements are in the list
 */
record PathList(Expr path, List<Variable> members) {
  static Optional<PathList> of(Expr list, Repetition repetition) {
    List<Variable> chain = repetition.chain();
    if (Expressions.isCall(GraphFunctions.EVERY_NTH, list)) {
      int index = ((Long) requireNonNull(Expressions.evaluate(list.children().get(1)))).intValue();
      return of(list.children().get(0), repetition)
          .map(all -> new PathList(all.path, List.of(all.members.get(index))));
    }
    boolean vertices = Expressions.isCall(GraphFunctions.NODES, list);
    return Expressions.argumentOf(
            vertices ? GraphFunctions.NODES : GraphFunctions.RELATIONSHIPS, list)
        .filter(
            path ->
                path.equals(repetition.path())
                    || (Expressions.isCall(GraphFunctions.BUILD_PATH, path)
                        && path.children().contains(repetition.path())))
        .map(
            path ->
                new PathList(
                    path,
                    chain.stream().filter(it -> it.type().is(Kind.VERTEX) == vertices).toList()));
  }

  /** The list that an expression gives the size of. A path's length is that of its edges. */
  static Optional<PathList> countedBy(Expr size, Repetition repetition) {
    return Expressions.argumentOf(GraphFunctions.LENGTH, size)
        .map(path -> Expressions.call(GraphFunctions.RELATIONSHIPS, path))
        .or(() -> Expressions.argumentOf(ListFunctions.SIZE, size))
        .flatMap(list -> of(list, repetition));
  }

  boolean hasAllVertices() {
    return members.size() > 1 && members.get(0).type().is(Kind.VERTEX);
  }
}
