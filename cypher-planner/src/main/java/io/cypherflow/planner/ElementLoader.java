package io.cypherflow.planner;

import static java.util.Objects.requireNonNullElse;

import io.cypherflow.estimate.ScanById;
import io.cypherflow.plan.DraftPlan;
import io.cypherflow.plan.LogicalOperator.Fetch;
import io.cypherflow.plan.PathChoice;
import io.cypherflow.query.Attribute;
import io.cypherflow.query.Column;
import io.cypherflow.query.Expr;
import io.cypherflow.query.Expressions;
import io.cypherflow.query.Field;
import io.cypherflow.query.Field.Loaded;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.PathPattern;
import io.cypherflow.values.Kind;
import io.cypherflow.values.Type;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Rows hold elements as ids, so {@code [n IN nodes(p) | n.name]} has nothing to read. This finds
 * the columns that such elements may come from, and swaps each for a copy with the data that is
 * read.
 */
final class ElementLoader {
  private final PlanContext context;
  private final PlanBuilder builder;
  private final Map<Column, Demand> demands = new LinkedHashMap<>();

  /** The columns that each loop variable draws its values from. */
  private final Map<Variable, Set<Column>> origins = new HashMap<>();

  /** What is read from the elements in one column. */
  private static final class Demand {
    private @Nullable Loaded vertices;
    private @Nullable Loaded edges;
    private boolean edgeEnds;
  }

  ElementLoader(PlanContext context, PlanBuilder builder) {
    this.context = context;
    this.builder = builder;
  }

  /** Whether the expression cannot be evaluated before something is loaded. */
  boolean isNeededFor(Expr expr) {
    visit(expr);
    return !demands.isEmpty();
  }

  /** Loads what the expressions need of the columns that the pipeline has so far. */
  List<Expr> load(List<Expr> exprs) {
    exprs.forEach(this::visit);
    demands.keySet().removeIf(column -> !builder.plan().variables().contains(column.variable()));
    if (demands.isEmpty()) {
      return exprs;
    }
    Map<Column, Column> copies = new HashMap<>();
    demands.forEach((column, demand) -> copies.put(column, load(column, demand)));
    return exprs.stream()
        .map(
            expr ->
                Expressions.rewrite(
                    expr,
                    part ->
                        part instanceof Column column ? copies.getOrDefault(column, column) : null))
        .toList();
  }

  /** Whether it may read data of a vertex that it has from one of a path's edges. */
  boolean readsEndsOfEdges(Expr expr, Variable path) {
    visit(expr);
    Demand demand = demands.getOrDefault(path, new Demand());
    return demand.edgeEnds && demand.vertices != null;
  }

  /** A choice whose candidates have the data that the predicate reads. */
  PathChoice choiceOf(PathPattern.Choice wanted, Variable candidate, Expr predicate) {
    visit(predicate);
    Demand demand = demands.getOrDefault(candidate, new Demand());
    return new PathChoice(wanted, candidate, predicate, demand.vertices, demand.edges);
  }

  Column loadWhole(Variable variable) {
    Demand demand = new Demand();
    demand.vertices = Loaded.WHOLE;
    demand.edges = Loaded.WHOLE;
    return load(variable, demand);
  }

  private Column load(Column column, Demand demand) {
    Type type = column.type();
    boolean scanned = column instanceof Variable && type.isElement();
    Column copy = column;
    if (demand.edges != null && type.mayHold(Kind.EDGE)) {
      copy =
          scanned
              ? new Attribute(column.variable(), demand.edges)
              : fetch(copy, Type.EDGE, demand.edges);
    }
    if (demand.vertices != null && scanned && type.is(Kind.VERTEX)) {
      copy = new Attribute(column.variable(), demand.vertices);
    } else if (demand.vertices != null && (type.mayHold(Kind.VERTEX) || demand.edgeEnds)) {
      copy = fetch(copy, Type.VERTEX, demand.vertices);
    }
    return copy;
  }

  private Variable fetch(Column source, Type kind, Loaded data) {
    Variable element = context.newVariable(kind.is(Kind.VERTEX) ? "v" : "e", kind);
    // Of an open type, so that rows keep it as a value and not as an id.
    Variable target = context.newVariable("loaded", Type.ANY);
    context.fetched().add(target);
    DraftPlan scan =
        ScanById.of(
            element,
            context.possibleLabels(kind.is(Kind.VERTEX) ? Kind.VERTEX : Kind.EDGE),
            context.estimator());
    DraftPlan plan = builder.plan();
    builder.replace(
        plan.with(
            new Fetch(source, target, new Attribute(element, data)),
            scan,
            List.of(target),
            plan.rows()));
    return target;
  }

  private void visit(Expr expr) {
    if (expr instanceof Expr.Iterate loop) {
      origins.put(loop.item(), originsOf(loop.list()));
    } else if (expr instanceof Expr.Reduce reduce) {
      origins.put(reduce.item(), originsOf(reduce.list()));
      origins.put(reduce.accumulator(), originsOf(reduce));
    } else if (expr instanceof Expr.Access access) {
      read(access.owner(), access.field());
    } else if (expr instanceof Attribute attribute && origins.containsKey(attribute.variable())) {
      read(attribute.variable(), attribute.field());
    }
    expr.children().forEach(this::visit);
  }

  private void read(Expr owner, Field field) {
    if (!owner.type().mayBe(Kind.VERTEX) && !owner.type().mayBe(Kind.EDGE)) {
      return;
    }
    for (Column column : originsOf(owner)) {
      Demand demand = demands.computeIfAbsent(column, unused -> new Demand());
      if (owner.type().mayBe(Kind.VERTEX)) {
        demand.vertices = field.needs().and(requireNonNullElse(demand.vertices, Loaded.BARE));
      }
      if (owner.type().mayBe(Kind.EDGE)) {
        demand.edges = field.needs().and(requireNonNullElse(demand.edges, Loaded.BARE));
        demand.edgeEnds |= field == Field.Part.SOURCE || field == Field.Part.TARGET;
      }
    }
  }

  private Set<Column> originsOf(Expr expr) {
    Set<Column> found = new LinkedHashSet<>();
    for (Column column : Expressions.columns(expr)) {
      if (column.type().mayHoldElements() && !isLoaded(column)) {
        found.addAll(origins.getOrDefault(column.variable(), Set.of(column)));
      }
    }
    return found;
  }

  private boolean isLoaded(Column column) {
    return context.fetched().contains(column)
        || (column instanceof Attribute attribute && attribute.field() instanceof Loaded);
  }
}
