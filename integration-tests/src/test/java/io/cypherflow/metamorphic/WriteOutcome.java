package io.cypherflow.metamorphic;

import io.cypherflow.CypherException;
import io.cypherflow.CypherOptions;
import io.cypherflow.CypherTable;
import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Sessions;
import io.cypherflow.Stores;
import io.cypherflow.UpdateResult;
import io.cypherflow.change.WriteLimits;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Literals;
import io.cypherflow.values.OrderKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * What a statement has returned and the graph that it has left, in a form without ids.
 *
 * @param failure null unless it has failed
 */
record WriteOutcome(List<?> rows, List<?> graph, String failure) {
  /** Each vertex with its edges and its neighbours, as far as one step shows them. */
  static final String DUMP =
      "MATCH (n) OPTIONAL MATCH (n)-[r]->(m) RETURN n, COUNT { (n)-->() } AS leaving, COUNT { (n)<--() } AS entering, r, m, COUNT { (m)--() } AS degree";

  /** The ways to run a statement. */
  enum Way {
    LAZY_ON_FILES,
    LAZY_ON_A_STORE,
    LAZY_THROUGH_GRADOOP,
    SESSION,
    /** Every step goes to files, and every edit passes on all elements with its labels. */
    SESSION_THAT_SPILLS,
    SESSION_AND_SAVE
  }

  static WriteOutcome of(List<?> rows, List<?> graph) {
    return new WriteOutcome(sorted(rows), sorted(graph), null);
  }

  private static List<?> sorted(List<?> rows) {
    return rows.stream().sorted(OrderKey::compare).toList();
  }

  /** Takes a folder for a store. */
  static WriteOutcome of(
      String statement,
      Way way,
      TypedGraph graph,
      GradoopFlinkConfig config,
      CypherOptions options,
      Path folder) {
    String path =
        way == Way.LAZY_ON_A_STORE || way == Way.SESSION_AND_SAVE
            ? Stores.write(LogicalGraph.read(graph.folder(), Flink.COLLECTION.config()), folder)
            : graph.folder();
    try {
      if (way.compareTo(Way.SESSION) >= 0) {
        WriteLimits limits =
            way == Way.SESSION_THAT_SPILLS ? new WriteLimits(1, 1, 1, 1, 1) : WriteLimits.DEFAULTS;
        try (Sessions session = new Sessions(path, config, limits)) {
          List<?> rows = session.run(statement, options).stream().map(Neo4j::plain).toList();
          return of(
              rows,
              plain(
                  (way == Way.SESSION_AND_SAVE ? session.save(path) : session.graph())
                      .cypherTable(DUMP)));
        }
      }
      UpdateResult result =
          (way == Way.LAZY_THROUGH_GRADOOP
                  ? graph.inMemory(config)
                  : LogicalGraph.read(path, config))
              .updateWithResult(statement, options);
      LogicalGraph changed =
          way == Way.LAZY_THROUGH_GRADOOP
              ? result.graph().transformGraphHead((head, unused) -> head)
              : result.graph();
      return of(plain(result.table()), plain(changed.cypherTable(DUMP)));
    } catch (CypherException e) {
      return new WriteOutcome(null, null, e.kind() + ": " + e.getMessage());
    } finally {
      if (!path.equals(graph.folder())) {
        Storage.delete(Storage.path(path));
      }
    }
  }

  static List<?> plain(CypherTable table) {
    return table.collect().stream().map(row -> Neo4j.plain(row.values())).toList();
  }

  /** The statements can fail only for their data. */
  boolean agreesWith(WriteOutcome other) {
    return failure != null
        ? other.failure != null
            && failure.matches("(?s)(SEMANTIC_ERROR|TYPE_ERROR|CONSTRAINT_|ENTITY_NOT_FOUND).*")
        : other.failure == null
            && OrderKey.compare(List.of(rows, graph), List.of(other.rows, other.graph)) == 0;
  }

  /** What it has that another lacks. */
  String beyond(WriteOutcome other) {
    if (failure != null || other.failure != null) {
      return failure == null ? "no failure" : Errors.shorten(failure, 300);
    }
    List<Object> own = new ArrayList<>(graph);
    other.graph.forEach(own::remove);
    return (OrderKey.compare(rows, other.rows) == 0
            ? ""
            : "rows " + Literals.start(rows, 400) + "\n")
        + Literals.start(own, 700);
  }
}
