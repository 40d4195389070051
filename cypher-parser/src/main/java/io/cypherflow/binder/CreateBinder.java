package io.cypherflow.binder;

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
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks the paths of a {@code CREATE}.
 *
 * @param kept in a construction, collects the known elements that it names
 */
record CreateBinder(
    Context context, Scope scope, List<Clause> clauses, @Nullable Set<Variable> kept) {
  void bind(PathPattern path) {
    if (path.name() != null || path.search() != Search.EVERY) {
      throw context.unsupported(path.at(), "CREATE takes plain, unnamed paths", "");
    }
    Variable left = vertex(path.vertices().get(0), path.links().isEmpty());
    for (int i = 0; i < path.links().size(); i++) {
      Variable right = vertex(path.vertices().get(i + 1), false);
      if (path.links().get(i) instanceof SingleEdge known && keep(known.filler(), Kind.EDGE)) {
        left = right;
        continue;
      }
      if (!(path.links().get(i) instanceof SingleEdge edge
          && edge.direction() != Direction.EITHER
          && edge.filler().labels() instanceof Labels.Named type)) {
        throw context.error(
            path.vertices().get(i).at(), "Each created edge needs one type and one direction");
      }
      Expr properties = properties(edge.filler());
      boolean forward = edge.direction() == Direction.RIGHT;
      clauses.add(
          new CreateEdge(
              declare(edge.filler(), Type.EDGE),
              type.name(),
              forward ? left : right,
              forward ? right : left,
              properties));
      left = right;
    }
  }

  private Variable vertex(Filler filler, boolean alone) {
    Expr known = filler.name() == null ? null : scope.find(filler.name().name());
    if (known instanceof Variable vertex
        && (keep(filler, Kind.VERTEX) || !alone)
        && filler.labels().isAny()
        && filler.properties() == null) {
      return vertex;
    }
    List<String> labels = filler.labels().names().distinct().toList();
    boolean plain =
        filler.labels() instanceof Labels.Named || filler.labels() instanceof Labels.AllOf;
    if (!plain || labels.stream().anyMatch(label -> label.isEmpty() || label.contains(":"))) {
      throw context.error(
          filler.at(), "A created vertex takes plain labels without a colon in them");
    }
    Expr properties = properties(filler);
    Variable vertex = declare(filler, Type.VERTEX);
    clauses.add(new CreateVertex(vertex, labels, properties));
    return vertex;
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
      throw context.error(
          filler.at(),
          "Variable `" + variable.name() + "` is a " + variable.type() + ", not a " + kind.title());
    }
    kept.add(variable);
    return true;
  }

  private Expr properties(Filler filler) {
    if (filler.where() != null) {
      throw context.error(filler.where().at(), "CREATE takes no WHERE");
    }
    return filler.properties() == null
        ? Expressions.constant(Map.of())
        : new ExpressionBinder(context, scope).bind(filler.properties());
  }

  private Variable declare(Filler filler, Type type) {
    if (filler.name() == null) {
      return context.variables().hidden("new", type);
    } else if (scope.find(filler.name().name()) != null) {
      throw context.error(
          filler.at(), "Variable `" + filler.name().name() + "` is already defined");
    }
    Variable variable = context.variables().named(filler.name().name(), type);
    scope.put(variable.name(), variable);
    return variable;
  }
}
