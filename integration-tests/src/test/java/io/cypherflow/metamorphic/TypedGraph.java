package io.cypherflow.metamorphic;

import io.cypherflow.Flink;
import io.cypherflow.LogicalGraph;
import io.cypherflow.Statistics;
import io.cypherflow.Stores;
import io.cypherflow.export.ExportedFolders;
import io.cypherflow.export.GraphExport;
import io.cypherflow.files.PendingOutput;
import io.cypherflow.files.Storage;
import io.cypherflow.source.FlinkGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.writing.ScriptLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.StringJoiner;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.gradoop.common.model.impl.pojo.EPGMEdge;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.flink.util.GradoopFlinkConfig;

/**
 * A random graph with the properties that {@link Terms} reads, in memory, as Gradoop's CSV and as a
 * store.
 */
record TypedGraph(
    String script,
    List<EPGMVertex> vertices,
    List<EPGMEdge> edges,
    String folder,
    String store,
    Statistics statistics) {
  private static final List<String> LABELS = List.of(":A", ":A", ":B", ":A:B", ":C");
  private static final List<String> NAMES =
      List.of("'Ida'", "'istanbul'", "'İZMİR'", "' ıslık'", "'1'", "null");

  static TypedGraph draw(Random random, int leastSize, Path folder) throws Exception {
    int size = leastSize + random.nextInt(3);
    StringJoiner script = new StringJoiner(", ", "CREATE ", "");
    for (int id = 0; id < size; id++) {
      String label = LABELS.get(random.nextInt(LABELS.size()));
      // In Gradoop's CSV a key has one type for each label.
      int x = random.nextInt(3);
      script.add(
          String.format(
              Locale.ROOT,
              "(n%d%s {id: %1$d, n: %s, x: %s, w: %d / 4.0, name: %s, marks: %s, born: date('2019-12-28') + duration({days: %d}), at: localdatetime('2024-03-31T0%d:30:01')})",
              id,
              label,
              random.nextInt(4) == 0 ? null : random.nextInt(3),
              label.equals(":A") ? "" + x : label.equals(":B") ? x + ".0" : x == 0 ? null : "'a'",
              random.nextInt(9),
              NAMES.get(random.nextInt(NAMES.size())),
              random.nextInt(4) == 0 ? null : List.of(random.nextInt(3), id),
              random.nextInt(70),
              random.nextInt(4)));
    }
    for (int id = 0; id < size + 2 + size / 8; id++) {
      String rest = random.nextBoolean() ? "R {x: " + random.nextInt(3) + ", " : "S {";
      script.add(
          "(n"
              + random.nextInt(size)
              + ")-[:"
              + rest
              + "id: "
              + id
              + "}]->(n"
              + random.nextInt(size)
              + ")");
    }
    ExecutionEnvironment environment = new CollectionEnvironment();
    FlinkGraph graph =
        new SplitGraph(environment, ScriptLoader.load(script.toString(), "the script"));
    try (PendingOutput output =
        ExportedFolders.start(Storage.path(folder.toString()), false, false)) {
      new GraphExport(graph, GraphExport.Target.GRADOOP_INDEXED, false).write(output.publication());
      environment.execute();
    }
    return new TypedGraph(
        script.toString(),
        graph.vertices().collect(),
        graph.edges().collect(),
        folder.toString(),
        Stores.write(
            LogicalGraph.read(folder.toString(), Flink.COLLECTION.config()), folder.getParent()),
        Statistics.compute(LogicalGraph.read(folder.toString(), Flink.COLLECTION.config())));
  }

  LogicalGraph inMemory(GradoopFlinkConfig config) {
    return LogicalGraph.of(config.getLogicalGraphFactory().fromCollections(vertices, edges));
  }
}
