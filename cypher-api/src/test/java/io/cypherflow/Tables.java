package io.cypherflow;

import io.cypherflow.values.Literals;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Writes result rows as text, so that a test can state them as Cypher would. */
public final class Tables {
  private Tables() {}

  public static List<String> rows(CypherTable table) {
    return table.collect().stream().map(row -> row(row.values())).toList();
  }

  public static List<String> rows(LogicalGraph graph, String query) {
    return rows(graph.cypherTable(query));
  }

  public static String row(Collection<Object> values) {
    return values.stream().map(Literals::of).collect(Collectors.joining(", "));
  }

  /** The path of a graph in {@code src-test-data}. */
  public static String testData(String name) {
    return "../src-test-data/" + name;
  }

  /** How many rows each operator of a profile has given. */
  static List<Long> actualRows(String profile) {
    return profile
        .lines()
        .skip(1)
        .map(line -> line.substring(16, 30).strip().replace(",", ""))
        .filter(it -> !it.isEmpty())
        .map(Long::valueOf)
        .toList();
  }
}
