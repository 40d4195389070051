package io.cypherflow.benchmarks;

import io.cypherflow.benchmarks.Graphs.Form;
import io.cypherflow.plan.Optimization;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The parts of the benchmark. Each is one or more comparisons. */
enum Suite {
  STORE,
  ANALYTIC,
  ANALYTIC_PARTITIONED,
  ANALYTIC_FILES,
  BASELINE,
  /** See {@link Conversion}. */
  CONVERT,
  /** See {@link Writing}. */
  WRITES,
  /** See {@link Changing}. */
  CHANGES,
  /** See {@link Exporting}. */
  EXPORT,
  /** See {@link Serving}. */
  SERVER,
  TABLES,
  PERSON,
  PARTITIONED,
  FILES,
  PAPER,
  SELECTIVITY,
  ROWS,
  SHAPES,
  LSQB,
  ORDER,
  GRAPHS,
  /** See {@link Cliffs}. */
  CLIFFS,
  PATHS,
  ALGORITHMS,
  ALGORITHMS_LARGE,
  ALGORITHMS_DATAFLOW,
  PLANNERS,
  LEVERS,
  CORES,
  /** Not timed: see {@link EstimationError}. */
  ESTIMATES,
  /** Not timed: see {@link Traffic}. */
  TRAFFIC;

  /** Each contender runs each workload this many times in one process. */
  record Comparison(String title, List<Workload> workloads, List<Contender> contenders, int runs) {}

  /** The third to the last of these are warm. */
  private static final int RUNS = 7;

  private static final List<Contender> ALL =
      List.of(Contender.CYPHERFLOW, Contender.GRADOOP, Contender.GRAPHFRAMES, Contender.DUCKDB);

  static List<Workload> six() {
    return Workload.named("Q1", "Q2", "Q3", "Q4", "Q5", "Q6");
  }

  static List<Workload> ten() {
    return Stream.concat(
            six().stream(),
            Workload.named("one person's latest", "one distance", "top tags", "negated").stream())
        .toList();
  }

  static List<Workload> analytic() {
    return Workload.named(
        "monthly volume",
        "repeated texts",
        "topics of each author",
        "likes of each post",
        "late members",
        "thread sizes",
        "deep page",
        "mutual friends",
        "three degrees",
        "browser shares",
        "text search",
        "tags by country",
        "reply delay",
        "active days",
        "most liked authors",
        "interest lists",
        "median length",
        "distinct seconds",
        "namesakes",
        "who answers whom");
  }

  /** Every workload that has joins to order. */
  static List<Workload> patterns() {
    return Stream.of(PAPER, SELECTIVITY, SHAPES, LSQB, ORDER)
        .flatMap(suite -> suite.comparisons(Contender.ROOT).get(0).workloads().stream())
        .toList();
  }

  /** Takes the checkout that changes are measured against. */
  List<Comparison> comparisons(Path baseline) {
    return switch (this) {
      case STORE ->
          one(
              "Ten workloads on ten times the data",
              ten(),
              List.of(Contender.CYPHERFLOW.on(10), Contender.DUCKDB.on(10)),
              RUNS);
      case PERSON ->
          one(
              "One person",
              Workload.named("one person's latest", "one person's circle", "one distance"),
              List.of(
                  Contender.CYPHERFLOW,
                  Contender.CYPHERFLOW.scaled(10),
                  Contender.DUCKDB,
                  Contender.NEO4J),
              RUNS);
      case ANALYTIC, ANALYTIC_PARTITIONED, ANALYTIC_FILES, BASELINE, PARTITIONED, FILES ->
          beside(baseline);
      case TABLES ->
          one(
              "Mapped Parquet against Gradoop's CSV, on ten times the data",
              six(),
              List.of(
                  Contender.cypherflow("Mapped Parquet", Form.MAPPING, List.of()).on(10),
                  Contender.ON_CSV.on(10)),
              1);

      case PAPER -> one("The paper's six queries, counted", six(), ALL, RUNS);
      case SELECTIVITY ->
          one(
              "The first three with rarer names",
              rarerNames(),
              List.of(Contender.CYPHERFLOW, Contender.DUCKDB, Contender.NEO4J),
              RUNS);
      case ROWS ->
          one(
              "Rows written to a CSV file",
              Stream.concat(six().stream(), rarerNames().stream())
                  .map(it -> it.with("output", "rows", ""))
                  .toList(),
              List.of(Contender.CYPHERFLOW, Contender.GRAPHFRAMES, Contender.DUCKDB),
              RUNS);
      case SHAPES ->
          one(
              "Chains, stars and chain-stars",
              Workload.named(
                  "social chain",
                  "social star",
                  "social chain-star",
                  "protein chain",
                  "protein star",
                  "protein chain-star"),
              ALL,
              RUNS);
      case LSQB ->
          one(
              "Cyclic, optional and negated patterns",
              Workload.named("cycle", "optional", "negated"),
              ALL,
              RUNS);
      case ORDER ->
          one(
              "Top-k and shortest paths",
              Workload.named("latest messages", "top tags", "one distance", "all distances"),
              ALL,
              RUNS);
      case GRAPHS -> graphResults();
      case PATHS -> paths();
      case ALGORITHMS, ALGORITHMS_LARGE, ALGORITHMS_DATAFLOW -> algorithms();
      case PLANNERS ->
          one(
              "The three planners",
              patterns(),
              Stream.of("greedy", "exhaustive", "rules")
                  .map(it -> Contender.cypherflow(it, Form.CSV, List.of(), "--planner", it))
                  .toList(),
              1);
      case LEVERS -> levers();
      case CORES ->
          one(
              "One core against two",
              six(),
              List.of(
                  Contender.CYPHERFLOW.pinned("two cores", "0,1"),
                  Contender.CYPHERFLOW.pinned("one core", "0")),
              RUNS);
      case CONVERT, WRITES, CHANGES, EXPORT, SERVER, CLIFFS, ESTIMATES, TRAFFIC -> List.of();
    };
  }

  /** The comparisons of one of the two main sets of workloads. */
  private List<Comparison> beside(Path baseline) {
    Contender store = Contender.CYPHERFLOW.on(10);
    List<Contender> contenders =
        switch (this) {
          case ANALYTIC -> List.of(store, Contender.DUCKDB.on(10), Contender.KUZU.on(10));
          case BASELINE ->
              List.of(
                  store,
                  Contender.cypherflow("Baseline", Form.STORE, List.of()).on(10).builtIn(baseline));
          case PARTITIONED, ANALYTIC_PARTITIONED -> List.of(store, Contender.PARTITIONED.on(10));
          default ->
              List.of(
                  Contender.ON_CSV,
                  Contender.cypherflow("Baseline", Form.CSV, List.of()).builtIn(baseline));
        };
    boolean analytic = name().startsWith("ANALYTIC");
    return one(
        (analytic ? "Analytic queries" : "Counting workloads")
            + " beside "
            + contenders.get(1).name(),
        analytic ? analytic() : ten(),
        contenders,
        analytic ? 5 : RUNS);
  }

  private static List<Comparison> one(
      String title, List<Workload> workloads, List<Contender> contenders, int runs) {
    return List.of(new Comparison(title, workloads, contenders, runs));
  }

  private static List<Workload> rarerNames() {
    return six().stream()
        .limit(3)
        .flatMap(
            query ->
                Workload.NAMES.stream().skip(1).map(name -> query.with("name", name, ", " + name)))
        .toList();
  }

  private static List<Comparison> graphResults() {
    Contender ours = Contender.program("Cypherflow", ApiProgram.Task.GRAPHS, Form.STORE, List.of());
    return List.of(
        new Comparison(
            "Graph results with their data",
            six(),
            List.of(
                ours,
                Contender.program(
                    "On data sets", ApiProgram.Task.GRAPHS_OF_DATA_SETS, Form.CSV, List.of()),
                Contender.gradoop(true)),
            1),
        new Comparison(
            "Graph results that all hold one vertex",
            Workload.named("hub"),
            List.of(ours, ours.scaled(2), ours.scaled(4)),
            1));
  }

  private static List<Comparison> paths() {
    return List.of(
        new Comparison(
            "Rings of transfers with rising times",
            Workload.named("rings"),
            List.of(Contender.CYPHERFLOW, Contender.ON_CSV, Contender.DUCKDB),
            RUNS),
        new Comparison(
            "Deep searches, and on four times the data",
            Workload.named("along a chain", "across a grid", "around an obstacle"),
            List.of(
                Contender.CYPHERFLOW,
                Contender.CYPHERFLOW.scaled(4),
                Contender.ON_CSV,
                Contender.ON_CSV.scaled(4)),
            RUNS));
  }

  private List<Comparison> algorithms() {
    List<Workload> all =
        Workload.named(
            "PageRank", "components", "Louvain", "strong components", "cores", "betweenness");
    return switch (this) {
      case ALGORITHMS ->
          one(
              "Algorithms beside NetworKit",
              all,
              List.of(Contender.CYPHERFLOW, Contender.NETWORKIT),
              5);
      case ALGORITHMS_LARGE ->
          one(
              "Algorithms on ten times the data",
              all,
              List.of(
                  Contender.CYPHERFLOW.withHeap("1g"),
                  Contender.CYPHERFLOW.withHeap("1g").scaled(10)),
              1);
      default ->
          one(
              "Algorithms beside other dataflows",
              all.subList(0, 2),
              List.of(Contender.CYPHERFLOW, Contender.gelly(), Contender.GRAPHFRAMES),
              1);
    };
  }

  private static List<Comparison> levers() {
    Optimization shuffled = Optimization.BROADCAST;
    return List.of(
        lever(Optimization.BROADCAST, "Q6"),
        lever(Optimization.INTERSECT, "Q5"),
        lever(Optimization.COLLAPSE, "Q4"),
        lever(Optimization.FETCH_LATE, "wide top-k"),
        lever(Optimization.PASS_KEYS, "Q3", shuffled),
        lever(Optimization.REUSE_PARTITIONS, "shared key", shuffled),
        lever(Optimization.SHARE_PLANS, "repeated", shuffled),
        lever(Optimization.SPREAD_HUBS, "through a hub", shuffled),
        new Comparison(
            "SHARE_SCANS, on Gradoop's data sets",
            Workload.named("Q6"),
            List.of(
                Contender.program("with", ApiProgram.Task.DATA_SETS, Form.CSV, List.of()),
                Contender.program(
                    "without",
                    ApiProgram.Task.DATA_SETS,
                    Form.CSV,
                    List.of(Optimization.SHARE_SCANS))),
            1));
  }

  private static Comparison lever(Optimization lever, String workload, Optimization... neverOn) {
    List<Optimization> off = Stream.concat(Stream.of(lever), Stream.of(neverOn)).toList();
    // A join that only checks an edge's end would come between those on the shared key.
    String[] flags =
        lever == Optimization.REUSE_PARTITIONS ? new String[] {"--verified"} : new String[0];
    return new Comparison(
        lever + (neverOn.length > 0 ? ", with every join shuffled" : ""),
        Workload.named(workload),
        List.of(
            Contender.cypherflow("with", Form.CSV, List.of(neverOn), flags),
            Contender.cypherflow("without", Form.CSV, off, flags)),
        RUNS);
  }
}
