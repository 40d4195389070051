package io.cypherflow.binder;

import io.cypherflow.CypherException;
import io.cypherflow.Position;
import io.cypherflow.functions.GraphFunctions;
import io.cypherflow.functions.Operators;
import io.cypherflow.functions.TypeFunctions;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Clause.CreateEdge;
import io.cypherflow.query.Clause.CreateVertex;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Labels;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.syntax.PathPattern.Direction;
import io.cypherflow.syntax.PathPattern.Filler;
import io.cypherflow.syntax.PathPattern.Search;
import io.cypherflow.syntax.PathPattern.SingleEdge;
import io.cypherflow.syntax.Syntax;
import io.cypherflow.syntax.SyntaxTrees;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Checks the paths of a {@code CREATE}, and what a {@code MERGE} or a construction creates.
 *
 * @param kept in a construction, collects the known elements that it names
 * @param merged in a {@code MERGE}, binds the properties, and edges then need no direction
 */
record CreateBinder(
    Context context,
    Scope scope,
    List<Clause> clauses,
    @Nullable Set<Variable> kept,
    @Nullable Function<Syntax, Expr> merged) {

  /** Adds a clause for each new element, and then one for the path's name if it has one. */
  void bind(PathPattern path) {
    if (path.search() != Search.EVERY || path.choice() != null || !path.brackets().isEmpty()) {
      throw context.error(path.at(), "A shortest path, or one in parentheses, cannot be created");
    } else if (path.name() != null && kept != null) {
      throw context.unsupported(path.at(), "A construction takes plain, unnamed paths", "");
    }
    List<Expr> parts = new ArrayList<>();
    Variable left = vertex(path.vertices().get(0), path.links().isEmpty());
    parts.add(left);
    for (int i = 0; i < path.links().size(); i++) {
      Variable right = vertex(path.vertices().get(i + 1), false);
      if (!(path.links().get(i) instanceof SingleEdge known && keep(known.filler(), Kind.EDGE))) {
        Collections.addAll(
            parts, edge(path.links().get(i), path.vertices().get(i).at(), left, right), right);
      }
      left = right;
    }
    if (path.name() != null) {
      clauses.add(
          new Clause.Let(
              Map.of(
                  context.declare(scope, path.name(), Type.PATH),
                  Expressions.call(GraphFunctions.BUILD_PATH, parts))));
    }
  }

  private Variable edge(PathPattern.Link link, Position at, Variable left, Variable right) {
    if (!(link instanceof SingleEdge edge
        && (edge.direction() != Direction.EITHER || merged != null)
        && isType(resolved(edge.filler())))) {
      throw context.error(
          at,
          merged != null
              ? "Each merged edge needs one type"
              : "Each created edge needs one type and one direction");
    }
    Labels type = resolved(edge.filler());
    Expr properties = properties(edge.filler(), type);
    boolean forward = edge.direction() != Direction.LEFT;
    Variable created = declare(edge.filler(), Type.EDGE);
    clauses.add(
        new CreateEdge(
            created,
            type.names().findFirst().orElse(""),
            forward ? left : right,
            forward ? right : left,
            properties,
            DynamicLabels.areIn(type)));
    return created;
  }

  private Variable vertex(Filler filler, boolean alone) {
    Expr known = filler.name() == null ? null : scope.find(filler.name().name());
    if (known instanceof Variable vertex
        && (keep(filler, Kind.VERTEX) || !alone)
        && filler.labels().isAny()
        && filler.properties() == null
        && filler.where() == null) {
      if (!vertex.type().mayBe(Type.VERTEX)) {
        throw wrongKind(filler, vertex, Kind.VERTEX);
      }
      return vertex;
    }
    Labels labels = resolved(filler);
    if (!isPlain(labels)) {
      throw context.error(
          filler.at(), "A created vertex takes plain labels without a colon in them");
    }
    Expr properties = properties(filler, labels);
    Variable vertex = declare(filler, Type.VERTEX);
    clauses.add(
        new CreateVertex(
            vertex, labels.names().distinct().toList(), properties, DynamicLabels.areIn(labels)));
    return vertex;
  }

  private Labels resolved(Filler filler) {
    return DynamicLabels.areIn(filler.labels())
        ? new DynamicLabels(new ExpressionBinder(context, scope)).resolve(filler.labels())
        : filler.labels();
  }

  private static boolean isType(Labels labels) {
    return labels instanceof Labels.Named
        || (labels instanceof Labels.Dynamic dynamic && !dynamic.oneIsEnough());
  }

  /** The labels that differ from row to row travel as one more property. */
  private Expr properties(Filler filler, Labels labels) {
    List<Syntax> computed = new ArrayList<>();
    SyntaxTrees.contains(
        labels, part -> part instanceof Labels.Dynamic dynamic && !computed.add(dynamic.value()));
    if (computed.isEmpty()) {
      return properties(filler);
    }
    Syntax names = new Syntax.Operation(filler.at(), TypeFunctions.LABEL_NAMES, computed);
    Syntax own = filler.properties();
    List<Object> keys = new ArrayList<>(List.of(Labels.COMPUTED));
    List<Syntax> values = new ArrayList<>(List.of(names));
    if (own instanceof Syntax.Operation map) {
      keys.addAll(Values.list(((Syntax.Literal) map.operands().get(0)).value()));
      values.addAll(map.operands().subList(1, map.operands().size()));
    }
    values.add(0, new Syntax.Literal(filler.at(), keys));
    Syntax all = new Syntax.Operation(filler.at(), Operators.MAP, values);
    return properties(
        new Filler(
            filler.at(),
            filler.name(),
            labels,
            !(own instanceof Syntax.Parameter)
                ? all
                : merged != null
                    ? own
                    : new Syntax.Operation(filler.at(), Operators.MERGE_MAPS, List.of(own, all)),
            filler.where()));
  }

  private static boolean isPlain(Labels labels) {
    if (labels instanceof Labels.Dynamic) {
      return isType(labels);
    }
    return labels instanceof Labels.AllOf all
        ? all.parts().stream().allMatch(CreateBinder::isPlain)
        : labels instanceof Labels.Named named && isStorable(named.name());
  }

  /** An EPGM label has a vertex's labels with colons between them. */
  static boolean isStorable(String label) {
    return !label.isEmpty() && !label.contains(":");
  }

  /** Whether a construction takes over the element that the filler only names. */
  private boolean keep(Filler filler, Kind kind) {
    Expr known = filler.name() == null ? null : scope.find(filler.name().name());
    if (kept == null
        || !(known instanceof Variable variable)
        || !filler.labels().isAny()
        || filler.properties() != null) {
      return false;
    } else if (!variable.type().is(kind)) {
      throw wrongKind(filler, variable, kind);
    }
    kept.add(variable);
    return true;
  }

  private CypherException wrongKind(Filler filler, Variable variable, Kind kind) {
    return context.error(
        filler.at(),
        "Variable `" + variable.name() + "` is a " + variable.type() + ", not a " + kind.title());
  }

  private Expr properties(Filler filler) {
    Syntax written = filler.properties();
    if (filler.where() != null) {
      throw context.error(
          filler.where().at(), (merged == null ? "CREATE" : "MERGE") + " takes no WHERE");
    } else if (written == null) {
      return Expressions.constant(Map.of());
    } else if (merged != null) {
      return merged.apply(written);
    } else if (written instanceof Syntax.Operation map
        && map.operands().stream().allMatch(Syntax.Literal.class::isInstance)) {
      // The data of a script is no part of the query's size.
      return Expressions.call(
          Operators.MAP,
          map.operands().stream()
              .<Expr>map(it -> Expressions.constant(((Syntax.Literal) it).value()))
              .toList());
    }
    return new ExpressionBinder(context, scope).bind(written);
  }

  private Variable declare(Filler filler, Type type) {
    return filler.name() == null
        ? context.variables().hidden("new", type)
        : context.declare(scope, filler.name(), type);
  }
}
