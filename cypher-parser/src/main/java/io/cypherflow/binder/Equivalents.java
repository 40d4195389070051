package io.cypherflow.binder;

import static java.util.Map.entry;

import io.cypherflow.values.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Says what to write in place of a function or procedure that is unknown. */
final class Equivalents {
  /**
   * Pairs of a part of a name in Neo4j's plug-ins, and what does that here. The first that fits
   * wins.
   */
  private static final List<Map.Entry<String, String>> ALL =
      List.of(
          entry("pageRank", "algo.pageRank"),
          entry("wcc|unionFind", "algo.wcc"),
          entry("scc", "algo.scc"),
          entry("kcore", "algo.kCore"),
          entry("betweenness", "algo.betweenness"),
          entry("nodeSimilarity", "algo.similarity"),
          entry("labelPropagation", "algo.labelPropagation"),
          entry("louvain|leiden", "algo.louvain"),
          entry("triangle|clusteringCoefficient", "algo.clustering"),
          entry("dijkstra|astar|bellmanFord|shortestPath", "algo.cheapestPath"),
          entry("graph\\.project", "the settings `labels` and `types` of an algorithm"),
          entry("meta\\.cypher", "valueType()"),
          entry(
              "meta|schema",
              "apoc.meta.schema(), db.schema.visualization() or `cypherflow schema`"),
          entry("path\\.|neighbors", "a pattern of variable length, or shortestPath()"),
          entry("periodic|cypher\\.|\\.when|\\.case", "CALL { }"),
          entry("load\\.|import\\.", "LOAD CSV, LOAD PARQUET, apoc.load.json or a mapping"),
          entry("export\\.", "--format or `cypherflow convert`"),
          entry("uuid", "randomUUID()"),
          entry("create\\.|merge\\.", "CREATE or MERGE with $(...) as the label or type"),
          entry("refactor\\.", "SET, REMOVE, CREATE and DELETE, or apoc.refactor.mergeNodes"),
          entry("\\.text\\.", "the string functions, apoc.text.replace or apoc.text.regexGroups"),
          entry("\\.coll\\.", "IN, a list comprehension, reduce(), or UNWIND with an aggregate"),
          entry("\\.map\\.", "a map projection, keys() or apoc.map.fromPairs"),
          entry(
              "\\.(date|temporal)\\.",
              "datetime(), duration.between(), apoc.date.parse or apoc.date.format"),
          entry("\\.convert\\.", "toString() and its kin, or apoc.convert.toJson"),
          entry("\\.agg\\.", "collect(), percentileCont() or another aggregate"),
          entry("\\.(math|number)\\.", "round(), toFloat() or another numeric function"),
          entry("\\.nodes?\\.", "COUNT { }, EXISTS { } or labels()"));

  private Equivalents() {}

  static String adviceFor(String name, Set<String> known) {
    String nearest = Spelling.hint(name, known);
    if (!name.matches("(?i)(gds|apoc)\\..*")) {
      return nearest;
    }
    String advice =
        ALL.stream()
            .filter(
                it -> Pattern.compile(it.getKey(), Pattern.CASE_INSENSITIVE).matcher(name).find())
            .findFirst()
            .map(it -> "Use " + it.getValue() + ".")
            .orElse(
                "Neo4j's plug-ins do not run here. SHOW PROCEDURES and SHOW FUNCTIONS list what does.");
    return name.startsWith("gds") ? advice : (advice + " " + nearest).strip();
  }
}
