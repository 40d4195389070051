package io.cypherflow.engine;

import io.cypherflow.PlannerKind;
import io.cypherflow.algorithms.Algorithms;
import io.cypherflow.binder.Binder;
import io.cypherflow.binder.ProcedureCatalog;
import io.cypherflow.csv.LoadCsv;
import io.cypherflow.functions.Functions;
import io.cypherflow.functions.ScalarFunction;
import io.cypherflow.input.ImportFolder;
import io.cypherflow.loading.ApocJson;
import io.cypherflow.loading.LoadParquet;
import io.cypherflow.planner.Planner;
import io.cypherflow.query.Procedure;
import io.cypherflow.query.QueryGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Parser;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a statement's meaning and its plan depend on, besides its text and its graph. The Java
 * API and the command line each fill one in.
 *
 * @param imports where {@code LOAD} may read
 */
public record StatementOptions(
    Map<String, @Nullable Object> parameters,
    Functions functions,
    ProcedureCatalog procedures,
    QueryGraph.Morphisms morphisms,
    Planner.Settings planner,
    ImportFolder imports) {
  public static final StatementOptions DEFAULTS =
      new StatementOptions(
          Map.of(),
          Functions.BUILT_IN.alsoBundling(ApocJson::functions),
          Algorithms.CATALOG,
          QueryGraph.Morphisms.CYPHER,
          new Planner.Settings(PlannerKind.GREEDY, null, false),
          ImportFolder.NONE);

  /** Takes Cypher's values, which replace all earlier ones. */
  public StatementOptions withParameters(Map<String, @Nullable Object> others) {
    return new StatementOptions(others, functions, procedures, morphisms, planner, imports);
  }

  public StatementOptions with(ScalarFunction added) {
    return new StatementOptions(
        parameters, functions.with(added), procedures, morphisms, planner, imports);
  }

  public StatementOptions with(Procedure added) {
    return new StatementOptions(
        parameters, functions, procedures.with(added), morphisms, planner, imports);
  }

  public StatementOptions with(QueryGraph.Morphisms others) {
    return new StatementOptions(parameters, functions, procedures, others, planner, imports);
  }

  public StatementOptions with(Planner.Settings other) {
    return new StatementOptions(parameters, functions, procedures, morphisms, other, imports);
  }

  public StatementOptions with(ImportFolder other) {
    return new StatementOptions(parameters, functions, procedures, morphisms, planner, other);
  }

  /** Takes the statistics that are stored beside the graph, for which the user's own stand in. */
  public Engine engine(FlinkGraph graph, @Nullable GraphStatistics stored) {
    return new Engine(
        graph,
        binding(Binder.Purpose.TABLE),
        planner.statistics() != null ? planner : planner.withStatistics(stored));
  }

  public Binder.Settings binding(Binder.Purpose purpose) {
    OpenPackages.require();
    Binder.Loaders loaders =
        imports.equals(ImportFolder.NONE)
            ? null
            : new Binder.Loaders(LoadCsv.in(imports), LoadParquet.in(imports, planner.lossy()));
    return new Binder.Settings(
        parameters,
        functions,
        procedures.alsoBundling(() -> List.of(loadJson())),
        morphisms,
        loaders,
        purpose);
  }

  private Procedure loadJson() {
    return new Procedure(
        Parser.signature(
            "apoc.load.json(url :: STRING, path = '' :: STRING, config = {} :: MAP) :: (value :: MAP)"),
        "The objects of a JSON file, which LOAD CSV could reach.",
        new Procedure.EachRow(ApocJson.loader(imports)));
  }
}
