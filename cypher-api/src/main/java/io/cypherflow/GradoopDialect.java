package io.cypherflow;

import io.cypherflow.engine.StatementOptions;
import io.cypherflow.migration.GdlQuery;
import io.cypherflow.migration.GradoopStatistics;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.syntax.Statement;
import org.gradoop.flink.model.impl.epgm.GraphCollection;
import org.gradoop.flink.model.impl.operators.matching.common.MatchStrategy;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;

/** Runs a query that was given to Gradoop's own {@code query} method, with Gradoop's settings. */
record GradoopDialect(GdlQuery query, MatchStrategy vertices, MatchStrategy edges) {
  /**
   * Builds the dataflow of the matches.
   *
   * @param stored the graph's own statistics, which are preferred
   * @param given those that the caller has passed to Gradoop's method
   */
  GraphCollection match(
      FlinkGraph graph,
      @Nullable GraphStatistics stored,
      org.gradoop.flink.model.impl.operators.matching.common.statistics.GraphStatistics given,
      GradoopFlinkConfig config) {
    Statement statement = LogicalGraph.parse(query.cypher());
    StatementOptions settings =
        CypherOptions.defaults()
            .withParameters(query.parameters())
            .withMorphisms(morphism(vertices), morphism(edges))
            .settings();
    GraphStatistics known =
        stored != null
            ? stored
            : GradoopStatistics.convert(given, settings.engine(graph, null).mentions(statement));
    return settings.engine(graph, known).graphs(statement, query.construction(), config);
  }

  private static Morphism morphism(MatchStrategy strategy) {
    return strategy == MatchStrategy.ISOMORPHISM ? Morphism.ISO : Morphism.HOMO;
  }
}
