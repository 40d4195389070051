package io.cypherflow.binder;

import io.cypherflow.query.Procedure;
import io.cypherflow.syntax.Parser;
import io.cypherflow.values.Spelling;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The procedures that a query can call. Immutable.
 *
 * @param bundled those of other modules, which are made only for a query that calls any
 */
public record ProcedureCatalog(Supplier<List<Procedure>> bundled, Map<String, Procedure> byName) {
  /** Parsed only once a query has a {@code CALL}. */
  private static final class BuiltIn {
    static final List<Procedure> ALL =
        List.of(
            query(
                "db.labels() :: (label :: STRING)",
                "The labels in use.",
                "MATCH (n) UNWIND labels(n) AS label RETURN DISTINCT label"),
            query(
                "db.relationshipTypes() :: (relationshipType :: STRING)",
                "The edge types in use.",
                "MATCH ()-[e]->() RETURN DISTINCT type(e) AS relationshipType"),
            query(
                "db.propertyKeys() :: (propertyKey :: STRING)",
                "The property keys in use.",
                "MATCH (n) UNWIND keys(n) AS propertyKey RETURN propertyKey UNION MATCH ()-[e]->() UNWIND keys(e) AS propertyKey RETURN propertyKey"),
            query(
                "db.schema.visualization() :: (nodes :: LIST<NODE>, relationships :: LIST<RELATIONSHIP>)",
                "A vertex for each label, and an edge for each type that joins two.",
                """
            CALL db.labels() YIELD label WITH collect(label) AS labels
            CALL () {
              MATCH (a)-[e]->(b) WITH DISTINCT labels(a) AS sources, type(e) AS type, labels(b) AS targets
              UNWIND sources AS source UNWIND targets AS target RETURN collect(DISTINCT [source, type, target]) AS joins
            }
            WITH picture(labels, joins) AS both RETURN both[0] AS nodes, both[1] AS relationships"""));

    private BuiltIn() {}

    static Procedure query(String signature, String description, String text) {
      return new Procedure(Parser.signature(signature), description, new Procedure.Query(text));
    }
  }

  /** What other systems call ours, by a part of the name. */
  private static final Map<String, String> EQUIVALENTS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("pageRank", "algo.pageRank"),
              Map.entry("wcc|unionFind", "algo.wcc"),
              Map.entry("labelPropagation", "algo.labelPropagation"),
              Map.entry("louvain|leiden", "algo.louvain"),
              Map.entry("triangle|clusteringCoefficient", "algo.clustering"),
              Map.entry("dijkstra|astar|bellmanFord|shortestPath", "algo.cheapestPath"),
              Map.entry("graph\\.project", "the settings `labels` and `types` of an algorithm"),
              Map.entry("meta|schema", "db.schema.visualization() or `cypherflow schema`"),
              Map.entry("path\\.|neighbors", "a pattern of variable length, or shortestPath()"),
              Map.entry("periodic|cypher\\.|\\.when|\\.case", "CALL { }"),
              Map.entry("load\\.|import\\.", "LOAD CSV, LOAD PARQUET or a mapping"),
              Map.entry("export\\.", "--format or `cypherflow convert`"),
              Map.entry("create\\.|merge\\.", "CREATE or MERGE with $(...) as the label or type")));

  public static final ProcedureCatalog NONE = bundling(List::of);

  public static ProcedureCatalog bundling(Supplier<List<Procedure>> bundled) {
    return new ProcedureCatalog(bundled, Map.of());
  }

  public ProcedureCatalog with(Procedure added) {
    String name = added.signature().name();
    if (all().containsKey(name)) {
      throw new IllegalArgumentException("There already is a procedure " + name);
    }
    Map<String, Procedure> more = new TreeMap<>(byName);
    more.put(name, added);
    return new ProcedureCatalog(bundled, more);
  }

  /** With the built-in ones. */
  Map<String, Procedure> all() {
    Map<String, Procedure> all = new TreeMap<>(byName);
    Stream.concat(BuiltIn.ALL.stream(), bundled.get().stream())
        .forEach(procedure -> all.put(procedure.signature().name(), procedure));
    return all;
  }

  /** What to call instead of a name that is unknown. */
  String adviceFor(String name) {
    if (!name.matches("(gds|apoc)\\..*")) {
      return Spelling.hint(name, all().keySet());
    }
    return EQUIVALENTS.entrySet().stream()
        .filter(it -> Pattern.compile(it.getKey(), Pattern.CASE_INSENSITIVE).matcher(name).find())
        .findFirst()
        .map(it -> "Use " + it.getValue() + ".")
        .orElse("Neo4j's plug-ins do not run here. SHOW PROCEDURES lists what does.");
  }
}
