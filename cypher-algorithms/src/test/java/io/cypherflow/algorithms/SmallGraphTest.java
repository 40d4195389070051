package io.cypherflow.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.cypherflow.Edge;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.embedding.ByteSource;
import io.cypherflow.embedding.ValueCodec;
import io.cypherflow.lowering.ProcedureFlow;
import io.cypherflow.query.Procedure;
import io.cypherflow.scan.ValueGraph;
import io.cypherflow.source.SplitGraph;
import io.cypherflow.values.ByteSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.api.java.CollectionEnvironment;
import org.apache.flink.api.java.ExecutionEnvironment;
import org.junit.jupiter.api.Test;

/**
 * Runs each algorithm's dataflow, without a query, on two triangles with a bridge and a lone
 * vertex.
 */
class SmallGraphTest {
  private static final int[][] EDGES = {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 5}, {5, 3}};

  private static Vertex vertex(int number) {
    return new Vertex(new ElementId(7, number), List.of("V"), Map.of());
  }

  /** Gives each vertex's first result, in the order of the vertices. */
  private static List<Object> run(String name, Map<String, Object> settings) throws Exception {
    List<Edge> edges = new ArrayList<>();
    for (int[] ends : EDGES) {
      edges.add(
          new Edge(
              new ElementId(8, edges.size()), "E", vertex(ends[0]), vertex(ends[1]), Map.of()));
    }
    ValueGraph graph =
        new ValueGraph(
            new ElementId(9, 0),
            IntStream.range(0, 7).mapToObj(SmallGraphTest::vertex).toList(),
            edges,
            List.of());
    Procedure procedure =
        Algorithms.all().stream()
            .filter(it -> it.signature().name().equals(name))
            .findFirst()
            .orElseThrow();
    ProcedureFlow flow =
        (ProcedureFlow)
            ((Procedure.Dataflow) procedure.body()).preparing().apply(List.of(settings));
    ExecutionEnvironment environment = new CollectionEnvironment();
    Object[] results = new Object[7];
    for (byte[] row :
        flow.run(
                new SplitGraph(environment, graph),
                environment.fromElements(
                    new ByteSink()
                        .writeSized(ValueCodec.REFERENCES.encode(Collections.singletonList(null)))
                        .toArray()))
            .build()
            .collect()) {
      ByteSource in = new ByteSource(row, 1);
      int vertex = in.readId().low();
      in.readSized();
      results[vertex] = ValueCodec.decode(in.readSized());
    }
    return Arrays.asList(results);
  }

  /** Names each group by its first member. */
  private static List<Integer> groups(List<Object> labels) {
    return labels.stream().map(labels::indexOf).toList();
  }

  @Test
  void theBridgeJoinsComponentsButNoCommunities() throws Exception {
    assertThat(groups(run("algo.wcc", Map.of()))).containsExactly(0, 0, 0, 0, 0, 0, 6);
    assertThat(groups(run("algo.louvain", Map.of()))).containsExactly(0, 0, 0, 3, 3, 3, 6);
  }

  @Test
  void theBridgeIsInNoCycleAndCarriesAllPathsAcross() throws Exception {
    assertThat(groups(run("algo.scc", Map.of()))).containsExactly(0, 0, 0, 3, 3, 3, 6);
    assertThat(run("algo.kCore", Map.of())).containsExactly(2L, 2L, 2L, 2L, 2L, 2L, 0L);
    assertThat(run("algo.betweenness", Map.of("direction", "both")))
        .containsExactly(0.0, 0.0, 6.0, 6.0, 0.0, 0.0, 0.0);
  }

  @Test
  void eachCornerHasOneTriangle() throws Exception {
    assertThat(run("algo.clustering", Map.of())).containsExactly(1L, 1L, 1L, 1L, 1L, 1L, 0L);
  }

  @Test
  void oneRoundOfPageRankSplitsARankOverItsEdgesAndADeadEndsOverAll() throws Exception {
    List<Object> scores = run("algo.pageRank", Map.of("iterations", 1L, "damping", 0.5));
    double[] arriving = {0.5, 1, 1, 1.5, 1, 1, 0};
    for (int i = 0; i < arriving.length; i++) {
      assertThat((Double) scores.get(i))
          .isCloseTo((0.5 + 0.5 * (arriving[i] + 1.0 / 7)) / 7, within(1e-12));
    }
  }

  @Test
  void aSlipInANameIsRefused() {
    assertThatThrownBy(() -> run("algo.wcc", Map.of("types", List.of("e"))))
        .hasMessageContaining("Did you mean `E`?");
  }
}
