package io.cypherflow;

import io.cypherflow.plan.Optimization;
import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import io.cypherflow.statistics.GraphStatistics.LabelStatistics;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.apache.flink.api.java.CollectionEnvironment;
import org.gradoop.flink.util.GradoopFlinkConfig;

/** Gives tests the settings that are not API. */
public final class Tuning {
  private Tuning() {}

  public static CypherOptions without(CypherOptions options, Collection<Optimization> off) {
    Set<Optimization> on = EnumSet.allOf(Optimization.class);
    on.removeAll(off);
    return options.with(
        options.settings().with(options.settings().planner().withOptimizations(on)));
  }

  /** A collection environment that tells the planner it has this many tasks. */
  public static GradoopFlinkConfig collectionPlannedFor(int tasks) {
    return GradoopFlinkConfig.createConfig(
        new CollectionEnvironment() {
          @Override
          public int getParallelism() {
            return tasks;
          }
        });
  }

  /** Leaves each optimization out with a chance of one in five. */
  public static CypherOptions withSomeOptimizations(CypherOptions options, Random random) {
    return without(
        options,
        Arrays.stream(Optimization.values()).filter(it -> random.nextInt(5) == 0).toList());
  }

  /** The statistics of a graph with the same labels, and this many times the vertices and edges. */
  public static Statistics scaled(Statistics statistics, double vertices, double edges) {
    GraphStatistics model = statistics.model();
    return new Statistics(
        new GraphStatistics(
            scaled(model.vertices(), vertices),
            scaled(model.edges(), edges),
            model.connections().stream()
                .map(
                    it ->
                        new Connection(
                            it.source(), it.edge(), it.target(), times(it.count(), edges)))
                .toList(),
            scaled(model.outDegrees(), vertices, edges),
            scaled(model.inDegrees(), vertices, edges),
            model.distinctSources(),
            model.distinctTargets()));
  }

  private static Map<String, LabelStatistics> scaled(
      Map<String, LabelStatistics> labels, double factor) {
    Map<String, LabelStatistics> scaled = new TreeMap<>();
    labels.forEach(
        (label, it) ->
            scaled.put(label, new LabelStatistics(times(it.count(), factor), it.properties())));
    return scaled;
  }

  private static List<Degrees> scaled(List<Degrees> degrees, double vertices, double edges) {
    return degrees.stream()
        .map(
            it ->
                new Degrees(
                    it.vertex(),
                    it.edge(),
                    times(it.vertices(), vertices),
                    times(it.edges(), edges),
                    times(it.max(), edges),
                    it.squares() * edges * edges / vertices))
        .toList();
  }

  private static long times(long count, double factor) {
    return (long) Math.ceil(count * factor);
  }
}
