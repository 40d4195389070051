package io.cypherflow.binder;

import static java.util.Objects.requireNonNull;

import io.cypherflow.Morphism;
import io.cypherflow.Position;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.ListFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Clause.Let;
import io.cypherflow.query.Clause.Match;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.QueryGraph.Repetition;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.syntax.PathPattern.Bounds;
import io.cypherflow.syntax.PathPattern.Direction;
import io.cypherflow.syntax.PathPattern.Filler;
import io.cypherflow.syntax.PathPattern.Link;
import io.cypherflow.syntax.PathPattern.Quantified;
import io.cypherflow.syntax.PathPattern.Search;
import io.cypherflow.syntax.PathPattern.SingleEdge;
import io.cypherflow.syntax.PathPattern.VariableLength;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.Syntax.Loop;
import io.cypherflow.syntax.Syntax.Name;
import io.cypherflow.syntax.SyntaxTrees;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the pattern of one {@code MATCH} into a query graph, and adds its names to the scope. */
final class MatchBinder {
  private final Context context;
  private final Scope scope;

  private final Map<Variable, Labels> vertices = new LinkedHashMap<>();
  private final List<QueryEdge> edges = new ArrayList<>();
  private final List<Repetition> repetitions = new ArrayList<>();
  private final List<Expr> predicates = new ArrayList<>();

  /** Earlier variables of an open type, which must now be vertices or edges. */
  private final Map<Variable, Expr> casts = new LinkedHashMap<>();

  /** The names of paths and lists, which are computed from what is matched. */
  private final Set<String> derived = new LinkedHashSet<>();

  private final Set<String> edgeNames = new HashSet<>();

  /** Conditions inside the pattern. They wait until all its names are known. */
  private final List<Runnable> conditions = new ArrayList<>();

  /** What the clauses bind in place of a pattern's variables, if it has a selector. */
  private final Map<Variable, Variable> standIns = new LinkedHashMap<>();

  /**
   * Whether this is the step of a repetition, whose unnamed ends are vertices of the path around
   * it.
   */
  private boolean isStep;

  MatchBinder(Context context, Scope scope) {
    this.context = context;
    this.scope = scope;
  }

  List<Clause> bind(List<PathPattern> paths, @Nullable Syntax where) {
    Predicate<Variable> outside = context.variables().madeSoFar().or(casts::containsKey);
    for (PathPattern path : paths) {
      List<Variable> parts = path(path);
      // No edge leaves a graph, but the ends of a shortest path are paired before it is searched.
      requireGraphAtHand(parts.get(0));
      if (path.search() != Search.EVERY || path.choice() != null) {
        requireGraphAtHand(parts.get(parts.size() - 1));
      }
      if (path.choice() != null) {
        if (paths.size() > 1 || path.search() != Search.EVERY) {
          throw context.error(path.at(), "A path with a selector must be all that its MATCH has");
        }
        return select(
            new SelectorBinder(
                context,
                outside,
                path.choice(),
                parts,
                Expressions.call(GraphFunctions.LENGTH, pathOf(parts))),
            where);
      }
    }
    QueryGraph graph = graph(where);
    List<Expr> all = new ArrayList<>(MorphismPredicates.of(graph, context.settings().morphisms()));
    all.addAll(graph.predicates());

    return withoutEmpty(
        Stream.of(new Let(casts), new Match(graph.withPredicates(all)), definitions()));
  }

  /** The clause's own condition filters what the selector has chosen. */
  private List<Clause> select(SelectorBinder selector, @Nullable Syntax where) {
    Clause chosen = selector.bind(graph(null), standIns);
    UnaryOperator<Expr> renaming = expr -> Expressions.rewrite(expr, standIns::get);
    for (String name : List.copyOf(scope.own().keySet())) {
      scope.put(name, renaming.apply(requireNonNull(scope.find(name))));
    }
    List<Clause> clauses = new ArrayList<>(List.of(new Let(casts), chosen, definitions()));
    if (where != null) {
      clauses.add(new Clause.Where(new ExpressionBinder(context, scope).predicate(where)));
    }
    return withoutEmpty(clauses.stream());
  }

  private Let definitions() {
    Map<Variable, Expr> definitions = new LinkedHashMap<>();
    for (String name : derived) {
      Expr definition = requireNonNull(scope.find(name));
      Variable variable = context.variables().named(name, definition.type());
      definitions.put(variable, definition);
      scope.put(name, variable);
    }
    return new Let(definitions);
  }

  private static List<Clause> withoutEmpty(Stream<Clause> clauses) {
    return clauses
        .filter(clause -> !(clause instanceof Let let && let.bindings().isEmpty()))
        .toList();
  }

  private void requireGraphAtHand(Variable vertex) {
    Variable graph = context.graph();
    if (graph != null) {
      predicates.add(
          Expressions.call(
              Operators.EQUAL, Expressions.access(vertex, new Field.GraphOfCopy()), graph));
    }
  }

  /** What the pattern matches without giving it a name. */
  List<Variable> anonymous() {
    QueryGraph graph = new QueryGraph(vertices, edges, repetitions, List.of());
    return graph.variables().stream()
        .filter(variable -> !variable.isNamed())
        .map(variable -> standIns.getOrDefault(variable, variable))
        .toList();
  }

  private QueryGraph graph(@Nullable Syntax where) {
    conditions.forEach(Runnable::run);
    require(where);
    Map<Variable, Labels> labelled = new LinkedHashMap<>(vertices);
    List<Expr> rest = new ArrayList<>();
    for (Expr predicate : predicates) {
      if (predicate instanceof Attribute test
          && test.field() instanceof Field.HasLabels has
          && labelled.containsKey(test.variable())) {
        labelled.merge(test.variable(), has.labels(), Labels::and);
      } else {
        rest.add(predicate);
      }
    }
    return new QueryGraph(labelled, edges, repetitions, rest);
  }

  private void require(@Nullable Syntax condition) {
    if (condition != null) {
      predicates.addAll(
          Expressions.conjuncts(new ExpressionBinder(context, scope).predicate(condition)));
    }
  }

  /** Adds a path and gives its vertices, edges and repetitions in order. */
  private List<Variable> path(PathPattern path) {
    if (path.search() != Search.EVERY && path.links().size() != 1) {
      throw context.error(path.at(), "A shortest path takes a pattern with one edge");
    }
    List<Variable> parts = new ArrayList<>(List.of(vertex(path.vertices().get(0))));
    for (int i = 0; i < path.links().size(); i++) {
      Variable left = parts.get(parts.size() - 1);
      Variable right = vertex(path.vertices().get(i + 1));
      Link link = path.links().get(i);
      if (link instanceof Quantified quantified) {
        parts.add(quantified(quantified, left, right, path.search()));
      } else if (link instanceof VariableLength repeated) {
        parts.add(variableLength(repeated, left, right, path.search()));
      } else if (path.search() != Search.EVERY) {
        parts.add(
            variableLength(
                new VariableLength((SingleEdge) link, new Bounds(1, 1)),
                left,
                right,
                path.search()));
      } else {
        parts.add(edge((SingleEdge) link, left, right));
      }
      parts.add(right);
    }
    for (PathPattern.Bracket bracket : path.brackets()) {
      if (bracket.name() != null) {
        derive(bracket.name(), pathOf(parts.subList(2 * bracket.from(), 2 * bracket.to() + 1)));
      }
      conditions.add(() -> require(bracket.where()));
    }
    if (path.name() != null) {
      derive(path.name(), pathOf(parts));
    }
    return parts;
  }

  private static Expr pathOf(List<Variable> parts) {
    return parts.size() == 3 && parts.get(1).type().is(Kind.PATH)
        ? parts.get(1)
        : Expressions.call(GraphFunctions.BUILD_PATH, List.copyOf(parts));
  }

  private Variable vertex(Filler filler) {
    if (filler.name() == null ? !isStep : scope.find(filler.name().name()) == null) {
      context.size().addVertex(filler.at());
    }
    Variable vertex = element(filler, Type.VERTEX);
    vertices.merge(vertex, labels(filler, vertex), Labels::and);
    return vertex;
  }

  private Variable edge(SingleEdge syntax, Variable left, Variable right) {
    Filler filler = syntax.filler();
    if (filler.name() != null
        && !edgeNames.add(filler.name().name())
        && context.settings().morphisms().edges() == Morphism.ISO) {
      throw context.error(
          filler.name().at(),
          "One pattern cannot use the edge `" + filler.name().name() + "` twice");
    }
    context.size().addEdge(filler.at());
    Variable edge = element(filler, Type.EDGE);
    boolean reversed = syntax.direction() == Direction.LEFT;
    edges.add(
        new QueryEdge(
            edge,
            reversed ? right : left,
            reversed ? left : right,
            syntax.direction() != Direction.EITHER,
            labels(filler, edge)));
    return edge;
  }

  /** Those that differ from row to row become a condition. */
  private Labels labels(Filler filler, Variable element) {
    if (!DynamicLabels.areIn(filler.labels())) {
      return filler.labels();
    }
    DynamicLabels dynamic = new DynamicLabels(new ExpressionBinder(context, scope));
    Labels labels =
        SyntaxTrees.contains(filler.labels(), Name.class::isInstance)
            ? filler.labels()
            : dynamic.resolve(filler.labels());
    if (DynamicLabels.areIn(labels)) {
      conditions.add(
          () ->
              predicates.add(
                  dynamic.test(
                      labels,
                      element.type().is(Kind.EDGE),
                      field -> Expressions.access(element, field))));
    }
    return DynamicLabels.areIn(labels) ? Labels.any() : labels;
  }

  private Variable element(Filler filler, Type type) {
    boolean isNew = filler.name() == null || scope.find(filler.name().name()) == null;
    Variable element =
        filler.name() == null
            ? context.variables().hidden(type.is(Kind.VERTEX) ? "v" : "e", type)
            : named(filler.name(), type);
    context.mention(type, filler.labels(), filler.at());
    predicates.addAll(context.deletions().requireAlive(element, isNew));
    conditions.add(() -> requireProperties(element, filler.properties()));
    conditions.add(() -> require(filler.where()));
    return element;
  }

  private Variable named(Name name, Type type) {
    Expr known = scope.find(name.name());
    if (known != null && !known.type().mayBe(type)) {
      throw context.error(
          name.at(), "Variable `" + name.name() + "` is a " + known.type() + ", not a " + type);
    } else if (known instanceof Variable variable && known.type().isElement()) {
      return variable;
    }
    Variable variable = context.variables().named(name.name(), type);
    if (known != null) {
      casts.put(
          variable,
          Expressions.call(
              type.is(Kind.VERTEX) ? GraphFunctions.AS_VERTEX : GraphFunctions.AS_EDGE, known));
    }
    scope.put(name.name(), variable);
    return variable;
  }

  private void requireProperties(Variable element, @Nullable Syntax properties) {
    if (properties instanceof Syntax.Parameter) {
      throw context.error(
          properties.at(),
          "A pattern cannot take its properties from a parameter",
          "Write {key: $map.key}.");
    } else if (properties instanceof Syntax.Operation map) {
      List<?> keys = Values.list(((Syntax.Literal) map.operands().get(0)).value());
      for (int i = 0; i < keys.size(); i++) {
        Expr value = new ExpressionBinder(context, scope).bind(map.operands().get(i + 1));
        context.mention(element.type(), (String) keys.get(i), map.at());
        predicates.add(
            Expressions.call(
                Operators.EQUAL,
                Expressions.access(element, new Field.Key((String) keys.get(i))),
                value));
      }
    }
  }

  private void derive(Name name, Expr definition) {
    if (scope.find(name.name()) != null) {
      throw context.error(name.at(), "Variable `" + name.name() + "` is already defined");
    }
    scope.put(name.name(), definition);
    derived.add(name.name());
  }

  private Variable variableLength(
      VariableLength link, Variable left, Variable right, Search search) {
    Filler filler = link.edge().filler();
    if (filler.where() != null) {
      throw context.error(
          filler.where().at(),
          "A variable-length edge takes no WHERE",
          "Write -[r WHERE ...]->{1,3}.");
    }
    Filler end = new Filler(filler.at(), null, Labels.any(), null, null);
    SingleEdge edge =
        new SingleEdge(
            new Filler(filler.at(), null, filler.labels(), filler.properties(), null),
            link.edge().direction());
    PathPattern step =
        new PathPattern(filler.at(), null, Search.EVERY, List.of(end, end), List.of(edge));
    Variable path = quantified(new Quantified(step, null, link.bounds()), left, right, search);

    Name name = filler.name();
    Expr list = Expressions.call(GraphFunctions.RELATIONSHIPS, path);
    Expr known = name == null ? null : scope.find(name.name());
    if (known != null && known.type().mayBe(Type.LIST)) {
      predicates.add(Expressions.call(Operators.EQUAL, list, known));
    } else if (name != null) {
      derive(name, list);
    }
    return path;
  }

  private Variable quantified(Quantified link, Variable left, Variable right, Search search) {
    checkRepetition(link, search);
    Variable path = context.variables().hidden("path", Type.PATH);
    // The step is bound in a scope of its own, where its names stand for single elements.
    Scope inner = new Scope(null);
    MatchBinder step = new MatchBinder(context, inner);
    step.isStep = true;
    List<Variable> chain = step.path(link.step());
    for (Variable variable : new LinkedHashSet<>(chain)) {
      if (variable.isNamed()) {
        derive(new Name(link.step().at(), variable.name()), group(path, chain, variable));
      }
    }
    conditions.add(
        () -> {
          scope.visibleNames().stream()
              .filter(name -> inner.find(name) == null)
              .forEach(name -> inner.put(name, requireNonNull(scope.find(name))));
          QueryGraph graph = step.graph(link.where());
          List<Expr> local = new ArrayList<>();
          for (Expr predicate : graph.predicates()) {
            // A subquery in the step would run, and fail, for elements that no path reaches.
            if (chain.containsAll(Expressions.variables(predicate))
                && (search != Search.EVERY || !Expressions.hasSubqueryThatMayFail(predicate))) {
              local.add(predicate);
            } else {
              predicates.add(inEveryRepetition(predicate, path, chain));
            }
          }
          repetitions.add(
              new Repetition(
                  path,
                  left,
                  right,
                  graph.withPredicates(local),
                  chain,
                  link.bounds(),
                  search,
                  context.settings().morphisms()));
        });
    return path;
  }

  private void checkRepetition(Quantified link, Search search) {
    Position at = link.step().at();
    Morphisms morphisms = context.settings().morphisms();
    if (!link.step().links().stream().allMatch(SingleEdge.class::isInstance)) {
      throw context.error(at, "A repeated pattern cannot hold another repetition");
    } else if (search != Search.EVERY && link.bounds().min() > 1) {
      throw context.error(at, "A shortest path's lower bound must be 0 or 1");
    } else if (search == Search.EVERY
        && link.bounds().max() == Bounds.UNBOUNDED
        && morphisms.vertices() == Morphism.HOMO
        && morphisms.edges() == Morphism.HOMO) {
      throw context.unsupported(
          at,
          "An unbounded path never ends on a cycle when both vertices and edges may repeat",
          "Give it an upper bound, or choose ISO for edges.");
    }
  }

  /** The list of what one of a step's variables matched in each repetition. */
  private static Expr group(Variable path, List<Variable> chain, Variable variable) {
    ScalarFunction elements =
        variable.type().is(Kind.VERTEX) ? GraphFunctions.NODES : GraphFunctions.RELATIONSHIPS;
    return Expressions.call(
        GraphFunctions.EVERY_NTH,
        Expressions.call(elements, path),
        Expressions.constant(chain.indexOf(variable) / 2L),
        Expressions.constant(chain.size() / 2L));
  }

  /** A step's condition that needs variables from outside, as a test on the finished path. */
  private Expr inEveryRepetition(Expr predicate, Variable path, List<Variable> chain) {
    Variable index = context.variables().hidden("repetition", Type.INTEGER);
    Expr test = predicate;
    for (Variable variable : Expressions.variables(predicate)) {
      if (chain.contains(variable)) {
        Expr element = Expressions.call(Operators.SUBSCRIPT, group(path, chain, variable), index);
        test =
            new Expr.Iterate(
                Loop.ALL, variable, Expressions.call(Operators.LIST, element), test, variable);
      }
    }
    Expr count = Expressions.call(ListFunctions.SIZE, group(path, chain, chain.get(1)));
    Expr last = Expressions.call(Operators.binary("-"), count, Expressions.constant(1L));
    return new Expr.Iterate(
        Loop.ALL,
        index,
        Expressions.call(ListFunctions.RANGE, Expressions.constant(0L), last),
        test,
        index);
  }
}
