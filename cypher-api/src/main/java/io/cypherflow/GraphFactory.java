package io.cypherflow;

import io.cypherflow.engine.Engine;
import io.cypherflow.engine.OpenPackages;
import io.cypherflow.epgm.EpgmElements;
import io.cypherflow.epgm.GradoopValues;
import io.cypherflow.interop.GradoopGraphs;
import io.cypherflow.interop.Lineage;
import io.cypherflow.mapping.MappedGraph;
import io.cypherflow.mapping.SuppliedTable;
import io.cypherflow.objects.FromJava;
import io.cypherflow.scan.GraphSource;
import io.cypherflow.scan.KeySpelling;
import io.cypherflow.source.EpgmGraph;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.values.Errors;
import io.cypherflow.writing.ProgramGraph;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.DataSet;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMElement;
import org.gradoop.common.model.impl.pojo.EPGMGraphHead;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.flink.model.api.epgm.BaseGraph;
import org.gradoop.flink.util.GradoopFlinkConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Makes {@link LogicalGraph}s of all that they can be made of. */
final class GraphFactory {
  private GraphFactory() {}

  static LogicalGraph over(
      GraphSource files, @Nullable GraphStatistics statistics, GradoopFlinkConfig config) {
    FlinkGraph source = new SplitGraph(config.getExecutionEnvironment(), files);
    return over(
        ProgramGraph.of(source, source.heads().first(1), statistics, Engine.isSmall(source), 0),
        Lineage.of(files),
        config);
  }

  static LogicalGraph over(FlinkGraph source, Lineage lineage, GradoopFlinkConfig config) {
    return over(ProgramGraph.of(source, source.heads().first(1), null, false, 0), lineage, config);
  }

  /** Its data sets are marked, so that what is known of it outlasts Gradoop's operators. */
  static LogicalGraph over(ProgramGraph graph, Lineage earlier, GradoopFlinkConfig config) {
    GraphStatistics statistics =
        graph.statistics() != null ? graph.statistics() : graph.graph().statistics();
    Lineage lineage =
        earlier.hinting(new Lineage.Hints(statistics, graph.small(), graph.past().updates()));
    return new LogicalGraph(
        config
            .getLogicalGraphFactory()
            .fromDataSets(
                graph.head(),
                lineage.mark(graph.graph().vertices()),
                lineage.mark(graph.graph().edges())),
        graph,
        lineage);
  }

  static Lineage lineageOf(org.gradoop.flink.model.impl.epgm.LogicalGraph graph) {
    return Lineage.of(List.of(graph.getVertices(), graph.getEdges()));
  }

  static LogicalGraph of(org.gradoop.flink.model.impl.epgm.LogicalGraph graph, Lineage lineage) {
    Lineage.Hints hints = lineage.hints();
    ProgramGraph program =
        ProgramGraph.of(
            GradoopGraphs.of(graph).with(lineage.constraints(), lineage.keySpelling()),
            graph.getGraphHead(),
            hints.statistics(),
            hints.small(),
            hints.updates());
    // Marks would cost a graph of the user's own its layout.
    return lineage.isEmpty()
        ? new LogicalGraph(graph, program, lineage)
        : over(program, lineage, graph.getConfig());
  }

  static LogicalGraph indexed(
      Map<String, DataSet<EPGMVertex>> vertices,
      Map<String, DataSet<EPGMEdge>> edges,
      GradoopFlinkConfig config) {
    ExecutionEnvironment environment = config.getExecutionEnvironment();
    FlinkGraph source =
        new EpgmGraph(
            EpgmElements.defaultHead(environment, GradoopValues.id(GradoopId.get())),
            union(vertices, EPGMVertex.class, environment),
            union(edges, EPGMEdge.class, environment),
            new TreeMap<>(vertices),
            new TreeMap<>(edges),
            List.of(),
            KeySpelling.EXACT);
    return over(source, Lineage.of(List.of(source.vertices(), source.edges())).derived(), config);
  }

  private static <E> DataSet<E> union(
      Map<String, DataSet<E>> parts, Class<E> type, ExecutionEnvironment environment) {
    return parts.values().stream()
        .reduce(DataSet::union)
        .orElseGet(() -> environment.fromCollection(List.of(), TypeInformation.of(type)));
  }

  static LogicalGraph fromTables(
      String mapping, Map<String, ? extends DataSet<?>> tables, GradoopFlinkConfig config) {
    OpenPackages.require();
    Map<String, SuppliedTable> supplied = new HashMap<>();
    tables.forEach(
        (name, items) -> {
          if (!items.getExecutionEnvironment().equals(config.getExecutionEnvironment())) {
            throw Errors.argument(
                "The data set `" + name + "` belongs to another execution environment");
          }
          supplied.put(name, FromJava.table(name, items));
        });
    MappedGraph graph = MappedGraph.of(mapping, supplied);
    graph.notices().forEach(LoggerFactory.getLogger(LogicalGraph.class)::warn);
    return over(
        new SplitGraph(config.getExecutionEnvironment(), graph),
        Lineage.of(tables.values()).derived(),
        config);
  }

  static LogicalGraph temporal(
      BaseGraph<? extends EPGMElement, ? extends EPGMElement, ? extends EPGMElement, ?, ?> graph) {
    return LogicalGraph.of(
        GradoopFlinkConfig.createConfig(graph.getConfig().getExecutionEnvironment())
            .getLogicalGraphFactory()
            .fromDataSets(
                GradoopGraphs.withTimes(graph.getGraphHead(), EPGMGraphHead.class),
                GradoopGraphs.withTimes(graph.getVertices(), EPGMVertex.class),
                GradoopGraphs.withTimes(graph.getEdges(), EPGMEdge.class)));
  }
}
