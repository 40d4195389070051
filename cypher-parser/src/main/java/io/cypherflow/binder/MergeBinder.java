package io.cypherflow.binder;

import io.cypherflow.Morphism;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.TypeFunctions;
import io.cypherflow.functions.WriteFunctions;
import io.cypherflow.query.Assignment;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.query.QueryGraph.QueryEdge;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.syntax.Statement;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks a {@code MERGE}. What its pattern takes from a row becomes the row's key.
 *
 * <pre>
 * MERGE (a)-[:R]->(b:B {x: row.x})   becomes   Merge((a)-[:R]->(b:B {x: k}), computed: k = row.x, keys: a, k)
 * </pre>
 */
final class MergeBinder {
  private final Context context;
  private final Scope scope;

  private final List<Clause> written = new ArrayList<>();
  private final Map<Variable, Expr> computed = new LinkedHashMap<>();
  private final Set<Variable> keys = new LinkedHashSet<>();
  private final Map<Variable, Labels> vertices = new LinkedHashMap<>();
  private final Map<Variable, Variable> casts = new HashMap<>();

  MergeBinder(Context context, Scope scope) {
    this.context = context;
    this.scope = scope;
  }

  Clause bind(Statement.MergeClause syntax) {
    new CreateBinder(context, scope, written, null, this::properties).bind(syntax.path());
    Clause.Let path =
        syntax.path().name() == null
            ? new Clause.Let(Map.of())
            : (Clause.Let) written.remove(written.size() - 1);
    List<Clause.Creation> creations = written.stream().map(Clause.Creation.class::cast).toList();
    QueryGraph pattern = pattern(creations, syntax.path().links());
    Variable created = context.variables().hidden("created", Type.BOOLEAN);
    List<Assignment> actions = new ArrayList<>();
    WriteBinder items = new WriteBinder(context, scope);
    actions.addAll(items.assignments(syntax.onCreate(), created));
    actions.addAll(items.assignments(syntax.onMatch(), Expressions.not(created)));
    return new Clause.Merge(
        pattern,
        new Clause.Let(computed),
        List.copyOf(keys),
        creations,
        created,
        context.variables().hidden("first", Type.BOOLEAN),
        path,
        actions);
  }

  /** A call that is never folded, and whose arguments are constants or keys. */
  private Expr properties(Syntax syntax) {
    if (!(syntax instanceof Syntax.Operation map)) {
      throw context.error(
          syntax.at(),
          "MERGE cannot take its properties from a parameter",
          "Write {key: $map.key}.");
    }
    List<Expr> arguments = new ArrayList<>();
    for (Syntax operand : map.operands()) {
      Expr value =
          Expressions.rewrite(
              new ExpressionBinder(context, scope).bind(operand),
              part -> fromPattern(part, operand));
      arguments.add(value instanceof Expr.Constant ? value : key(value));
    }
    return new Expr.Call(Operators.MAP, arguments, Type.MAP);
  }

  /** A property of an earlier part of the pattern is whatever the pattern demands of it. */
  private @Nullable Expr fromPattern(Expr part, Syntax place) {
    Expr owner = part instanceof Attribute read ? read.variable() : part;
    for (Clause clause : written) {
      if (clause instanceof Clause.Creation earlier && earlier.element().equals(owner)) {
        Field field = part instanceof Attribute read ? read.field() : null;
        int index =
            field instanceof Field.Key key
                ? Expressions.keysOf(earlier.properties()).orElseThrow().indexOf(key.key())
                : -1;
        if (field instanceof Field.Deleted) {
          return Expressions.constant(false);
        } else if (index < 0) {
          throw context.unsupported(
              place.at(),
              "MERGE can read only those properties of `"
                  + earlier.element().name()
                  + "` that its pattern names",
              "Merge it first, in a MERGE of its own.");
        }
        Expr demanded = earlier.properties().children().get(index + 1);
        return demanded instanceof Variable key ? computed.getOrDefault(key, key) : demanded;
      }
    }
    return null;
  }

  private Variable key(Expr value) {
    Variable key =
        value instanceof Variable same ? same : context.variables().hidden("key", value.type());
    if (!key.equals(value)) {
      computed.put(key, value);
    }
    keys.add(key);
    return key;
  }

  private QueryGraph pattern(List<Clause.Creation> creations, List<PathPattern.Link> links) {
    List<QueryEdge> edges = new ArrayList<>();
    List<Expr> predicates = new ArrayList<>();
    for (Clause.Creation creation : creations) {
      Variable element = creation.element();
      if (creation instanceof Clause.CreateEdge edge) {
        boolean directed =
            ((PathPattern.SingleEdge) links.get(edges.size())).direction()
                != PathPattern.Direction.EITHER;
        edges.add(edge(edge, directed, creations.size() == 1));
      } else {
        vertices.put(element, Labels.allOf(creation.labels()));
      }
      List<String> names = Expressions.keysOf(creation.properties()).orElseThrow();
      int first = creation.dynamic() ? 1 : 0;
      if (creation.dynamic()) {
        predicates.add(
            Expressions.call(
                TypeFunctions.HAS_NAMES,
                Expressions.access(
                    element,
                    creation instanceof Clause.CreateEdge ? Field.Part.TYPE : Field.Part.LABELS),
                creation.properties().children().get(1),
                Expressions.constant(false)));
      }
      for (int i = first; i < names.size(); i++) {
        predicates.add(
            Expressions.call(
                Operators.EQUAL,
                Expressions.access(element, new Field.Key(names.get(i))),
                creation.properties().children().get(i + 1)));
      }
      predicates.addAll(context.deletions().requireAlive(element, true));
    }
    QueryGraph graph = new QueryGraph(vertices, edges, List.of(), List.of());
    predicates.addAll(
        MorphismPredicates.of(graph, new QueryGraph.Morphisms(Morphism.HOMO, Morphism.ISO)));
    return graph.withPredicates(predicates);
  }

  private QueryEdge edge(Clause.CreateEdge edge, boolean directed, boolean alone) {
    // One undirected edge from a to b is the one from b to a, so both must have the same key.
    boolean sorted = alone && !directed;
    return new QueryEdge(
        edge.element(),
        sorted
            ? bound(Expressions.call(WriteFunctions.LESSER_VERTEX, edge.source(), edge.target()))
            : end(edge.source()),
        sorted
            ? bound(Expressions.call(WriteFunctions.GREATER_VERTEX, edge.source(), edge.target()))
            : end(edge.target()),
        directed,
        Labels.allOf(edge.labels()));
  }

  private Variable end(Variable vertex) {
    if (vertices.containsKey(vertex)) {
      return vertex;
    }
    return vertex.type().is(Kind.VERTEX)
        ? bound(vertex)
        : casts.computeIfAbsent(
            vertex, it -> bound(Expressions.call(GraphFunctions.AS_VERTEX, it)));
  }

  private Variable bound(Expr value) {
    Variable vertex = key(value);
    vertices.put(vertex, Labels.any());
    return vertex;
  }
}
