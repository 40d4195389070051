package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gradoop.common.model.impl.id.GradoopId;
import org.gradoop.common.model.impl.id.GradoopIdSet;
import org.gradoop.common.model.impl.pojo.EPGMVertex;
import org.gradoop.common.model.impl.properties.Properties;
import org.gradoop.common.model.impl.properties.PropertyValue;
import org.gradoop.flink.model.impl.operators.aggregation.functions.count.Count;
import org.gradoop.flink.model.impl.operators.grouping.GroupingStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What Gradoop's operators see after a write, and what Cypher sees of Gradoop's decimals. */
class GradoopValuesTest {
  private static final BigDecimal LONG_DECIMAL = new BigDecimal("12345678901234567.89");

  @TempDir Path folder;

  private static LogicalGraph accounts(Flink flink, Object... values) {
    List<EPGMVertex> vertices = new ArrayList<>();
    for (Object value : values) {
      Properties properties = Properties.createFromMap(Map.of("no", vertices.size(), "v", value));
      vertices.add(new EPGMVertex(GradoopId.get(), "Account", properties, new GradoopIdSet()));
    }
    return LogicalGraph.of(
        flink.config().getLogicalGraphFactory().fromCollections(vertices, List.of()));
  }

  static Stream<org.junit.jupiter.params.provider.Arguments> assignments() {
    return Stream.of(
            new Object[] {1, "2", 2},
            new Object[] {(short) 1, "a.v + 1", (short) 2},
            new Object[] {1, "3000000000", 3_000_000_000L},
            new Object[] {1, "2.0", 2.0},
            new Object[] {1f, "0.5", 0.5f},
            new Object[] {new BigDecimal("10.10"), "a.v + 0.2", 10.1 + 0.2},
            new Object[] {1f, "0.1", 0.1},
            new Object[] {new BigDecimal("1.50"), "0.1", new BigDecimal("0.1")},
            new Object[] {
              new ArrayList<>(List.of(PropertyValue.create(1))),
              "[2]",
              List.of(PropertyValue.create(2))
            })
        .map(org.junit.jupiter.params.provider.Arguments::of);
  }

  @ParameterizedTest
  @MethodSource("assignments")
  void aWriteKeepsTheTypeWhereTheValueFits(Object before, String value, Object after)
      throws Exception {
    LogicalGraph changed =
        accounts(Flink.COLLECTION, before).update("MATCH (a) SET a.v = " + value);
    assertThat(changed.getVertices().collect().get(0).getPropertyValue("v").getObject())
        .isEqualTo(after);
  }

  @ParameterizedTest
  @EnumSource(names = {"COLLECTION", "CLUSTER"})
  void equalNumbersAreOneGroup(Flink flink) throws Exception {
    LogicalGraph groups =
        accounts(flink, 2, 2L, 2.0, 3, 3, "2")
            .groupBy(
                List.of("v"),
                List.of(new Count()),
                List.of(),
                List.of(),
                GroupingStrategy.GROUP_COMBINE);
    assertThat(groups.getVertices().collect())
        .extracting(
            it ->
                List.of(
                    it.getPropertyValue("v").getObject(),
                    it.getPropertyValue("count").getObject(),
                    it.getPropertyCount()))
        .containsExactlyInAnyOrder(List.of(2, 3L, 2), List.of(3, 2L, 2), List.of("2", 1L, 2));
  }

  @Test
  void aLabelIsFoundAmongOthers() throws Exception {
    LogicalGraph flagged =
        accounts(Flink.COLLECTION, 1, 2).update("MATCH (a {v: 1}) SET a:Flagged");
    assertThat(flagged.getVerticesByLabel("Account").count()).isEqualTo(2);
    assertThat(flagged.getVerticesByLabel("Flagged:Account").count()).isEqualTo(1);
    assertThat(flagged.getVerticesByLabel("Acc").count()).isZero();
    assertThat(flagged.vertexInducedSubgraph(new HasLabel<>("Flagged")).getVertices().count())
        .isEqualTo(1);
  }

  @Test
  void aLongDecimalIsKeptAndNeverRoundedUnasked() throws Exception {
    LogicalGraph changed =
        accounts(Flink.COLLECTION, LONG_DECIMAL).update("MATCH (a) SET a.no = a.no + 1");
    LogicalGraph stored =
        LogicalGraph.read(Stores.write(changed, folder), Flink.COLLECTION.config());
    for (LogicalGraph graph : List.of(accounts(Flink.COLLECTION, LONG_DECIMAL), changed, stored)) {
      assertThat(graph.getVertices().collect().get(0).getPropertyValue("v").getBigDecimal())
          .isEqualTo(LONG_DECIMAL);
      for (String query :
          List.of(
              "MATCH (a) RETURN a.v", "MATCH (a) RETURN a", "MATCH (a) WHERE a.v > 0 RETURN 1")) {
        assertThatThrownBy(() -> Tables.rows(graph, query))
            .hasMessageContaining("`v` has 12345678901234567.89");
      }
      assertThatThrownBy(() -> graph.updateWithResult("MATCH (a) SET a.v = a.v + 1").counts())
          .hasMessageContaining("`v` has");
      assertThat(
              graph
                  .cypherTable(
                      "MATCH (a) RETURN a.v AS v", CypherOptions.defaults().withLossyValues())
                  .collect())
          .containsExactly(Map.of("v", LONG_DECIMAL.doubleValue()));
    }
    assertThatThrownBy(() -> CypherOptions.defaults().withParameter("p", List.of(LONG_DECIMAL)))
        .hasMessageContaining("$p has");
  }
}
