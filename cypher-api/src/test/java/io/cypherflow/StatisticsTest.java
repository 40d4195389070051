package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.cypherflow.statistics.GraphStatistics;
import io.cypherflow.statistics.GraphStatistics.Connection;
import io.cypherflow.statistics.GraphStatistics.Degrees;
import io.cypherflow.statistics.GraphStatistics.PropertyStatistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class StatisticsTest {
  @TempDir Path folder;

  private static Statistics mixed(Flink flink) {
    return Statistics.compute(LogicalGraph.read(Tables.testData("mixed"), flink.config()));
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void countsLabelsTriplesDegreesAndValues(Flink flink) {
    GraphStatistics statistics = mixed(flink).model();
    assertThat(List.of(statistics.vertexCount(), statistics.edgeCount())).containsExactly(6L, 6L);
    assertThat(statistics.connections())
        .containsExactly(
            new Connection("Author", "wrote", "Book", 2),
            new Connection("Author:Editor", "wrote", "Book", 1),
            new Connection("Book", "cites", "Book", 1));
    assertThat(statistics.inDegrees()).contains(new Degrees("Book", "wrote", 2, 3, 2, 5));
    assertThat(List.of(statistics.distinctSources("wrote"), statistics.distinctTargets("wrote")))
        .containsExactly(3L, 2L);
    assertThat(List.of(statistics.distinctSources(), statistics.distinctTargets()))
        .containsExactly(5L, 2L);
    assertThat(statistics.vertices().get("Author").properties().get("rank"))
        .extracting("count", "distinct", "common")
        .containsExactly(2L, 1L, Map.of("1", 2L));
  }

  @Test
  void sketchesStayCloseOnManyValues() {
    LogicalGraph graph =
        LogicalGraph.fromScript(
            "UNWIND range(1, 20000) AS i CREATE (:N {x: CASE i % 4 WHEN 0 THEN 0 ELSE i END})",
            Flink.COLLECTION.config());
    PropertyStatistics x =
        Statistics.compute(graph).model().vertices().get("N").properties().get("x");
    assertThat(x.distinct()).isCloseTo(15_001, withinPercentage(4));
    assertThat(x.common().get("0")).isCloseTo(5000, withinPercentage(10));
  }

  @Test
  void aFileGivesBackWhatWasWritten() throws IOException {
    Statistics statistics = mixed(Flink.COLLECTION);
    String file = folder.resolve("statistics.json").toString();
    statistics.write(file, false);
    assertThat(Statistics.read(file).model()).isEqualTo(statistics.model());
    assertThatThrownBy(() -> statistics.write(file, false)).hasMessageContaining("already exists");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '=',
      textBlock =
          """
          {"format": "cypherflow-statistics", "version": 2}  = has version 2
          {"format": "cypherflow-statistics", "version": 1}  = `vertices` is missing
          {"format": "cypherflow-stat                        = is damaged
          []                                                 = is damaged
          """)
  void aDamagedOrNewerFileIsRefused(String content, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("statistics.json"), content);
    assertThatThrownBy(() -> Statistics.read(file.toString()))
        .hasMessageContainingAll(file.toString(), message);
  }
}
