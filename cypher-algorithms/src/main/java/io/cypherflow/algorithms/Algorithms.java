package io.cypherflow.algorithms;

import io.cypherflow.binder.ProcedureCatalog;
import io.cypherflow.lowering.ProcedureFlow;
import io.cypherflow.query.Procedure;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Signature;
import java.util.List;
import java.util.function.Function;

/** The signatures of the {@code algo} procedures, and what runs each. */
public final class Algorithms {
  public static final ProcedureCatalog CATALOG = ProcedureCatalog.bundling(Algorithms::all);

  private static final String SETTINGS = "settings = {} :: MAP) :: (node :: NODE, ";

  private Algorithms() {}

  static List<Procedure> all() {
    return List.of(
        algorithm(
            "algo.pageRank(" + SETTINGS + "score :: FLOAT)",
            "How much of a random walk is spent at each vertex.",
            settings ->
                ShardRounds.of(
                    Sharding.of(
                        settings, settings.direction(AlgorithmSettings.Direction.OUT), false),
                    new PageRank(settings.fraction("damping", 0.85), settings.iterations(20))),
            "weight",
            "damping",
            "iterations"),
        algorithm(
            "algo.wcc(" + SETTINGS + "component :: INTEGER)",
            "The weakly connected components.",
            settings -> ShardRounds.of(eitherWay(settings), new WeakComponents())),
        algorithm(
            "algo.labelPropagation(" + SETTINGS + "community :: INTEGER)",
            "Communities, by the commonest label of the neighbours.",
            settings ->
                ShardRounds.of(
                    Sharding.of(
                            settings,
                            settings.direction(AlgorithmSettings.Direction.BOTH).reversed(),
                            false)
                        .followingIds(),
                    new LabelPropagation(settings.iterations(10))),
            "weight",
            "iterations",
            "seed"),
        algorithm(
            "algo.louvain(" + SETTINGS + "community :: INTEGER)",
            "Communities of high modularity.",
            settings -> ShardRounds.of(eitherWay(settings).followingIds(), new Louvain()),
            "weight"),
        algorithm(
            "algo.clustering(" + SETTINGS + "triangles :: INTEGER, coefficient :: FLOAT)",
            "Each vertex's triangles and local clustering coefficient.",
            settings ->
                ShardRounds.of(
                    eitherWay(settings),
                    new Clustering(
                        settings.direction(AlgorithmSettings.Direction.BOTH)
                            != AlgorithmSettings.Direction.BOTH))),
        algorithm(
            "algo.cheapestPath(source :: NODE, target = null :: NODE, "
                + SETTINGS
                + "cost :: FLOAT, path :: PATH)",
            "A path of least weight to the target, or without one to each vertex reached.",
            settings ->
                CheapestPaths.flow(
                    Sharding.of(
                        settings, settings.direction(AlgorithmSettings.Direction.OUT), true)),
            "weight"));
  }

  /** Each edge gives two arcs, whatever the direction is, but a wrong one is still refused. */
  private static Sharding eitherWay(AlgorithmSettings settings) {
    settings.direction(AlgorithmSettings.Direction.BOTH);
    return Sharding.of(settings, AlgorithmSettings.Direction.BOTH, false);
  }

  private static Procedure algorithm(
      String text,
      String description,
      Function<AlgorithmSettings, ProcedureFlow> flow,
      String... ownSettings) {
    Signature signature = Parser.signature(text);
    return new Procedure(
        signature,
        description,
        new Procedure.Dataflow(
            signature.inputs().size() - 1,
            arguments ->
                flow.apply(AlgorithmSettings.of(signature.name(), arguments.get(0), ownSettings))));
  }
}
