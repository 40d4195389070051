package io.cypherflow;

import static java.util.Objects.requireNonNull;

import io.cypherflow.algorithms.Algorithms;
import io.cypherflow.binder.Binder;
import io.cypherflow.binder.ProcedureCatalog;
import io.cypherflow.engine.Engine;
import io.cypherflow.engine.Lineage;
import io.cypherflow.engine.OpenPackages;
import io.cypherflow.files.Storage;
import io.cypherflow.flow.SuppliedRows;
import io.cypherflow.functions.Functions;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.objects.FromJava;
import io.cypherflow.objects.OwnProcedures;
import io.cypherflow.plan.Optimization;
import io.cypherflow.planner.Planner;
import io.cypherflow.query.Procedure;
import io.cypherflow.query.QueryGraph.Morphisms;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Parser;
import io.cypherflow.values.Decimals;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Type;
import io.cypherflow.values.Values;
import io.cypherflow.writing.ScriptLoader;
import io.cypherflow.writing.WritePlanning;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.java.DataSet;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;

/** How a query is run. Immutable: each {@code with} method gives a changed copy. */
public final class CypherOptions {
  private static final CypherOptions DEFAULTS =
      new CypherOptions(
          Map.of(),
          Functions.BUILT_IN,
          Algorithms.CATALOG,
          Morphisms.CYPHER,
          new Planner.Settings(PlannerKind.GREEDY, null, false),
          ImportFolder.NONE);

  private final Map<String, @Nullable Object> parameters;
  private final Functions functions;
  private final ProcedureCatalog procedures;
  private final Morphisms morphisms;
  private final Planner.Settings planner;
  private final ImportFolder imports;

  private CypherOptions(
      Map<String, @Nullable Object> parameters,
      Functions functions,
      ProcedureCatalog procedures,
      Morphisms morphisms,
      Planner.Settings planner,
      ImportFolder imports) {
    this.imports = imports;
    this.parameters = parameters;
    this.functions = functions;
    this.procedures = procedures;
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
   * Sets {@code $name} to null, a number, string, boolean or time, or a collection, map or record
   * of them. It may also be a {@link DataSet} of such values, of POJOs, of tuples or of rows, for
   * {@code UNWIND $name AS row}.
   */
  public CypherOptions withParameter(String name, @Nullable Object value) {
    return withParameters(Collections.singletonMap(name, value));
  }

  public CypherOptions withParameters(Map<String, ?> values) {
    Map<String, @Nullable Object> all = new HashMap<>(parameters);
    values.forEach(
        (name, value) ->
            all.put(
                name,
                value instanceof DataSet<?> items
                    ? FromJava.parameter(name, items)
                    : Decimals.refuse("The parameter $" + name, FromJava.value(value))));
    return new CypherOptions(all, functions, procedures, morphisms, planner, imports);
  }

  public CypherOptions withMorphisms(Morphism vertices, Morphism edges) {
    return new CypherOptions(
        parameters,
        functions,
        procedures,
        new Morphisms(requireNonNull(vertices), requireNonNull(edges)),
        planner,
        imports);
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

  /**
   * A copy under which a decimal with more digits than a float holds is rounded, as with {@code
   * --lossy}. Otherwise a query that reads one fails.
   */
  public CypherOptions withLossyValues() {
    return with(planner.withLossyValues());
  }

  /**
   * Lets {@code LOAD CSV} and {@code LOAD PARQUET} read the files in a folder, which {@code
   * file:///} then stands for.
   *
   * @param folder a local path, or a URI of any file system that Flink knows. Every task must see
   *     it.
   */
  public CypherOptions withImportFolder(String folder) {
    return new CypherOptions(
        parameters,
        functions,
        procedures,
        morphisms,
        planner,
        new ImportFolder(Storage.path(folder), imports.allowsHttp()));
  }

  /** Lets {@code LOAD} fetch any {@code http} or {@code https} URL that a statement names. */
  public CypherOptions withHttpAllowed() {
    return new CypherOptions(
        parameters,
        functions,
        procedures,
        morphisms,
        planner,
        new ImportFolder(imports.folder(), true));
  }

  /** Where the data sets among its parameters come from. */
  Lineage lineage() {
    return Lineage.of(
        parameters.values().stream()
            .filter(SuppliedRows.class::isInstance)
            .map(rows -> ((SuppliedRows) rows).rows())
            .toList());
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
    return new CypherOptions(
        parameters, functions.with(added), procedures, morphisms, planner, imports);
  }

  /**
   * Adds a procedure that tasks call for each row.
   *
   * @param signature such as {@code text.words(text :: STRING, most = 10 :: INTEGER) :: (word ::
   *     STRING)}
   */
  public CypherOptions withProcedure(String signature, CypherProcedure procedure) {
    return with(OwnProcedures.eachRow(Parser.signature(signature), procedure));
  }

  /**
   * Adds a procedure that is a dataflow over the whole graph, with a signature as for {@link
   * #withProcedure}.
   */
  public CypherOptions withGraphProcedure(String signature, GraphProcedure procedure) {
    return with(
        OwnProcedures.dataflow(
            Parser.signature(signature),
            (graph, arguments) ->
                procedure.call(
                    LogicalGraph.over(
                        graph,
                        Lineage.of(List.of()),
                        GradoopFlinkConfig.createConfig(graph.environment())),
                    arguments)));
  }

  private CypherOptions with(Procedure added) {
    return new CypherOptions(
        parameters, functions, procedures.with(added), morphisms, planner, imports);
  }

  private static @Nullable Object call(
      String name, CypherFunction function, List<@Nullable Object> arguments) {
    try {
      return Decimals.refuse(
          "The result of " + name + "()", Values.from(function.apply(arguments)));
    } catch (CypherException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new CypherException(ErrorKind.ARGUMENT_ERROR, name + "() failed: " + e, null, e);
    }
  }

  private CypherOptions with(Planner.Settings other) {
    return new CypherOptions(parameters, functions, procedures, morphisms, other, imports);
  }

  Engine engine(FlinkGraph graph, @Nullable GraphStatistics stored) {
    OpenPackages.require();
    return new Engine(
        graph,
        binding(Binder.Purpose.TABLE),
        planner.statistics() != null ? planner : planner.withStatistics(stored));
  }

  WritePlanning writePlanning() {
    OpenPackages.require();
    return new WritePlanning(binding(Binder.Purpose.UPDATE), planner);
  }

  private Binder.Settings binding(Binder.Purpose purpose) {
    return new Binder.Settings(
        parameters,
        functions,
        procedures,
        morphisms,
        ScriptLoader.loaders(imports, planner.lossy()),
        purpose);
  }
}
