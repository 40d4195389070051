package io.cypherflow.binder;

import static java.util.Objects.requireNonNull;

import io.cypherflow.functions.Operators;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns a pattern with a selector such as {@code SHORTEST 2} into a subquery that matches it and
 * keeps the shortest for each pair of ends. Where one repeated edge is all there is to choose from,
 * a search stands in for that.
 *
 * @param outside tells the variables from before the pattern
 * @param parts the path's vertices and links in order
 */
record SelectorBinder(
    Context context,
    Predicate<Variable> outside,
    PathPattern.Choice choice,
    List<Variable> parts,
    Expr length) {
  private List<Variable> ends() {
    return Stream.of(parts.get(0), parts.get(parts.size() - 1)).distinct().toList();
  }

  /**
   * Gives the clauses, and adds each variable that they bind to a map, under the one that it stands
   * for.
   */
  Clause bind(QueryGraph graph, Map<Variable, Variable> outputs) {
    List<Variable> own = graph.variables().stream().filter(outside.negate()).toList();
    List<Clause> clauses = new ArrayList<>();
    Repetition only =
        parts.size() == 3 && graph.edges().isEmpty() ? graph.repetitions().get(0) : null;
    if (only == null
        || choice.count() != 1
        || only.bounds().min() > 1
        || only.chain().size() != 3) {
      own.forEach(variable -> outputs.put(variable, variable));
      clauses.addAll(List.of(match(graph), new Clause.Shortest(ends(), length, choice)));
    } else {
      Map<Variable, Expr> copies = new LinkedHashMap<>();
      for (Variable variable : own) {
        Variable copy = context.variables().hidden("chosen", variable.type());
        outputs.put(variable, copy);
        copies.put(copy, variable);
      }
      List<Clause> searched = List.of(match(searching(graph, only)), new Clause.Let(copies));
      clauses.addAll(
          only.bounds().min() == 0
              ? searched
              : List.of(
                  new Clause.UnionAll(
                      List.of(searched, cycles(graph, only, new Clause.Let(copies))),
                      List.copyOf(copies.keySet()))));
    }
    return new Clause.Subcall(
        clauses,
        Context.imports(clauses.stream().flatMap(Clause::expressions), outside),
        List.copyOf(outputs.values()),
        false);
  }

  private Clause match(QueryGraph graph) {
    return new Clause.Match(
        graph.withPredicates(
            Stream.concat(
                    MorphismPredicates.of(graph, context.settings().morphisms()).stream(),
                    graph.predicates().stream())
                .toList()));
  }

  private QueryGraph searching(QueryGraph graph, Repetition path) {
    Repetition search =
        new Repetition(
            path.path(),
            path.left(),
            path.right(),
            path.step(),
            path.chain(),
            path.bounds(),
            choice.groups() ? PathPattern.Search.ALL_SHORTEST : PathPattern.Search.SHORTEST,
            path.morphisms());
    return new QueryGraph(graph.vertices(), List.of(), List.of(search), graph.predicates());
  }

  /** A search never returns to its start, so the trails are listed for ends that are one vertex. */
  private List<Clause> cycles(QueryGraph graph, Repetition path, Clause.Let copies) {
    Map<Boolean, List<Expr>> onPath =
        graph.predicates().stream()
            .collect(
                Collectors.partitioningBy(it -> Expressions.variables(it).contains(path.path())));
    List<Expr> onEnds = new ArrayList<>(requireNonNull(onPath.get(false)));
    onEnds.add(Expressions.call(Operators.EQUAL, path.left(), path.right()));
    List<Clause> trails =
        List.of(
            match(graph.withPredicates(requireNonNull(onPath.get(true)))),
            new Clause.Shortest(ends(), length, choice));
    return List.of(
        new Clause.Match(new QueryGraph(graph.vertices(), List.of(), List.of(), onEnds)),
        new Clause.Subcall(
            trails,
            Context.imports(
                trails.stream().flatMap(Clause::expressions),
                it -> outside.test(it) || graph.vertices().containsKey(it)),
            List.of(path.path()),
            false),
        copies);
  }
}
