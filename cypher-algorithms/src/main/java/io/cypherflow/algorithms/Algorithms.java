package io.cypherflow.algorithms;

import io.cypherflow.binder.ProcedureCatalog;
import io.cypherflow.query.Procedure;
import io.cypherflow.syntax.Parser;
import io.cypherflow.syntax.Signature;
import java.util.List;
import java.util.function.Function;

/** The signatures of the {@code algo} procedures, and what runs each. */
public final class Algorithms {
  public static final ProcedureCatalog CATALOG = ProcedureCatalog.bundling(() -> Parsed.ALL);

  private static final String SETTINGS = "settings = {} :: MAP) :: (node :: NODE, ";

  private Algorithms() {}

  /** Parsed only once a query has a {@code CALL}. */
  private static final class Parsed {
    static final List<Procedure> ALL = all();

    private Parsed() {}
  }

  static List<Procedure> all() {
    return List.of(
        algorithm(
            "algo.pageRank(" + SETTINGS + "score :: FLOAT)",
            "How much of a random walk is spent at each vertex.",
            it ->
                new PageRank(
                    it.direction(Direction.OUT),
                    it.fraction("damping", 0.85),
                    it.count("iterations", 0, 20),
                    it.amount("tolerance", 0)),
            "weight",
            "damping",
            "iterations",
            "tolerance",
            "sources"),
        algorithm(
            "algo.wcc(" + SETTINGS + "component :: INTEGER)",
            "The weakly connected components.",
            it -> new WeakComponents()),
        algorithm(
            "algo.scc(" + SETTINGS + "component :: INTEGER)",
            "The strongly connected components.",
            it ->
                it.direction(Direction.OUT) == Direction.BOTH
                    ? new WeakComponents()
                    : new StrongComponents()),
        algorithm(
            "algo.kCore(" + SETTINGS + "core :: INTEGER)",
            "The greatest k for which a vertex is in the k-core.",
            it -> new Cores()),
        algorithm(
            "algo.labelPropagation(" + SETTINGS + "community :: INTEGER)",
            "Communities, by the commonest label of the neighbours.",
            it -> new LabelPropagation(it.direction(Direction.BOTH), it.count("iterations", 0, 10)),
            "weight",
            "iterations",
            "seed"),
        algorithm(
            "algo.louvain(" + SETTINGS + "community :: INTEGER, modularity :: FLOAT)",
            "Connected communities of high modularity.",
            it -> new Louvain(it.amount("resolution", 1)),
            "weight",
            "resolution"),
        algorithm(
            "algo.clustering(" + SETTINGS + "triangles :: INTEGER, coefficient :: FLOAT)",
            "Each vertex's triangles and local clustering coefficient.",
            it -> new Clustering(it.direction(Direction.BOTH) != Direction.BOTH)),
        algorithm(
            "algo.betweenness(" + SETTINGS + "score :: FLOAT)",
            "How many shortest paths lead through each vertex.",
            it ->
                new Betweenness(
                    it.direction(Direction.OUT), it.count("samples", 1, Integer.MAX_VALUE)),
            "weight",
            "samples"),
        algorithm(
            "algo.similarity(" + SETTINGS + "other :: NODE, similarity :: FLOAT)",
            "For each vertex, those with the most similar neighbours.",
            it ->
                new Similarity(
                    it.direction(Direction.OUT),
                    it.choice("metric", Similarity.Metric.values(), Similarity.Metric.JACCARD),
                    it.count("topK", 1, 10),
                    it.fraction("cutoff", 0)),
            "weight",
            "metric",
            "topK",
            "cutoff"),
        algorithm(
            "algo.cheapestPath(source :: NODE, target = null :: NODE, "
                + SETTINGS
                + "cost :: FLOAT, path :: PATH)",
            "A path of least weight to the target, or without one to each vertex reached.",
            it -> new CheapestPaths(it.direction(Direction.OUT)),
            "weight"));
  }

  private static Procedure algorithm(
      String text,
      String description,
      Function<AlgorithmSettings, Algorithm> making,
      String... ownSettings) {
    Signature signature = Parser.signature(text);
    return new Procedure(
        signature,
        description,
        new Procedure.Dataflow(
            signature.inputs().size() - 1,
            List.of(ownSettings).contains("sources") ? "sources" : null,
            arguments -> {
              AlgorithmSettings settings =
                  AlgorithmSettings.of(signature.name(), arguments.get(0), ownSettings);
              // A wrong direction is refused even where it has no effect.
              settings.direction(Direction.BOTH);
              return new Rounds(Projection.of(settings), making.apply(settings));
            }));
  }
}
