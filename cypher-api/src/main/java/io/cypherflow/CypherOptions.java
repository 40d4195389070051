package io.cypherflow;

import static java.util.Objects.requireNonNull;

import io.cypherflow.binder.Binder;
import io.cypherflow.engine.Engine;
import io.cypherflow.engine.OpenPackages;
import io.cypherflow.functions.Functions;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.plan.Optimization;
import io.cypherflow.planner.Planner;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a query is run. Immutable: each {@code with} method gives a changed copy. */
public final class CypherOptions {
  private static final CypherOptions DEFAULTS =
      new CypherOptions(
          Map.of(),
          Functions.BUILT_IN,
          Morphisms.CYPHER,
          new Planner.Settings(PlannerKind.GREEDY, null, false));

  private final Map<String, @Nullable Object> parameters;
  private final Functions functions;
  private final Morphisms morphisms;
  private final Planner.Settings planner;

  private CypherOptions(
      Map<String, @Nullable Object> parameters,
      Functions functions,
      Morphisms morphisms,
      Planner.Settings planner) {
    this.parameters = parameters;
    this.functions = functions;
    this.morphisms = morphisms;
    this.planner = planner;
  }

  /**
   * Cypher's own morphisms, the greedy planner, and the graph's stored statistics if it has any.
   */
  public static CypherOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Sets {@code $name} to null, a number, string, boolean or time, or a collection or map of them.
   */
  public CypherOptions withParameter(String name, @Nullable Object value) {
    return withParameters(Collections.singletonMap(name, value));
  }

  public CypherOptions withParameters(Map<String, ?> values) {
    Map<String, @Nullable Object> all = new HashMap<>(parameters);
    values.forEach((name, value) -> all.put(name, Values.from(value)));
    return new CypherOptions(all, functions, morphisms, planner);
  }

  public CypherOptions withMorphisms(Morphism vertices, Morphism edges) {
    return new CypherOptions(
        parameters,
        functions,
        new Morphisms(requireNonNull(vertices), requireNonNull(edges)),
        planner);
  }

  /** Plans with these statistics. They may change the plan, but never the result. */
  public CypherOptions withStatistics(Statistics statistics) {
    return with(planner.withStatistics(statistics.model()));
  }

  public CypherOptions withPlanner(PlannerKind kind) {
    return with(planner.withKind(requireNonNull(kind)));
  }

  /** Declares that both ends of every edge exist, so that the query need not check. */
  public CypherOptions withVerifiedGraph() {
    return with(planner.withVerifiedGraph());
  }

  /**
   * Fails a query once one task has walked more than this many paths for one variable-length
   * pattern, so that a path that explodes ends early. By default there is no budget.
   */
  public CypherOptions withPathBudget(long paths) {
    if (paths < 1) {
      throw Errors.argument("The path budget must be 1 or more");
    }
    return with(planner.withPathBudget(paths));
  }

  CypherOptions withOptimizations(Set<Optimization> only) {
    return with(planner.withOptimizations(only));
  }

  /**
   * Adds a function that queries can call.
   *
   * @param name a name that no function has yet, perhaps with dots, as in {@code text.slug}
   * @param arity how many arguments it takes
   */
  public CypherOptions withFunction(String name, int arity, CypherFunction function) {
    Type[] types = Collections.nCopies(arity, Type.DATA).toArray(new Type[0]);
    ScalarFunction added =
        ScalarFunction.function(name, types)
            .with(ScalarFunction.Trait.SEES_NULL)
            .as(arguments -> call(name, function, arguments.all()));
    return new CypherOptions(parameters, functions.with(added), morphisms, planner);
  }

  private static @Nullable Object call(
      String name, CypherFunction function, List<@Nullable Object> arguments) {
    try {
      return Values.from(function.apply(arguments));
    } catch (CypherException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new CypherException(ErrorKind.ARGUMENT_ERROR, name + "() failed: " + e, null, e);
    }
  }

  private CypherOptions with(Planner.Settings other) {
    return new CypherOptions(parameters, functions, morphisms, other);
  }

  Engine engine(FlinkGraph graph, @Nullable GraphStatistics stored) {
    OpenPackages.require();
    return new Engine(
        graph,
        new Binder.Settings(parameters, functions, morphisms, Binder.Purpose.TABLE),
        planner.statistics() != null ? planner : planner.withStatistics(stored));
  }
}
