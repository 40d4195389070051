package io.cypherflow.planner;

import io.cypherflow.query.Clause;
import io.cypherflow.query.Clause.Match;
import io.cypherflow.query.Clause.Where;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern.Search;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the join order as much to choose from as possible. A morphism is a set of predicates by
 * now, so it still holds per original clause.
 *
 * <pre>Match(g), Match(h), Where(p)   becomes   Match(g + h + p)</pre>
 */
final class MergeMatches {
  private MergeMatches() {}

  static List<Clause> apply(List<Clause> clauses) {
    List<Clause> merged = new ArrayList<>();
    for (Clause clause : clauses) {
      int last = merged.size() - 1;
      QueryGraph next = asGraph(clause);
      if (last >= 0
          && merged.get(last) instanceof Match match
          && mayMerge(match.graph())
          && next != null
          && mayMerge(next)) {
        merged.set(last, new Match(merge(match.graph(), next)));
      } else {
        merged.add(clause);
      }
    }
    return merged;
  }

  private static @Nullable QueryGraph asGraph(Clause clause) {
    if (clause instanceof Where where) {
      return new QueryGraph(
          Map.of(), List.of(), List.of(), Expressions.conjuncts(where.predicate()));
    }
    return clause instanceof Match match ? match.graph() : null;
  }

  /** A shortest path depends on the predicates beside it, and rand() on how often it is called. */
  private static boolean mayMerge(QueryGraph graph) {
    return graph.repetitions().stream().allMatch(repetition -> repetition.search() == Search.EVERY)
        && graph.predicates().stream().noneMatch(Expressions::isRandom);
  }

  private static QueryGraph merge(QueryGraph first, QueryGraph second) {
    Map<Variable, Labels> vertices = new LinkedHashMap<>(first.vertices());
    second.vertices().forEach((vertex, labels) -> vertices.merge(vertex, labels, Labels::and));
    return new QueryGraph(
        vertices,
        concat(first.edges(), second.edges()),
        concat(first.repetitions(), second.repetitions()),
        concat(first.predicates(), second.predicates()));
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
