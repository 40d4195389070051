package io.cypherflow.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.values.Kind;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StatisticsChangeTest {
  /** Persons with a key of their own and one of ten cities, who each know another. */
  private static GraphStatistics persons(String label, int from, int to) {
    Tally tally = new Tally();
    for (long i = from; i < to; i++) {
      Tally.LabelTally persons = tally.of(Kind.VERTEX, label);
      persons.addElement(i, 0);
      persons.addProperty("id", i);
      persons.addProperty("city", "c" + i % 10);
      tally.addConnections(label, "knows", label, 1);
    }
    return tally.finish();
  }

  @Test
  void countsStayExactAndAKeyStaysNearlyUnique() {
    GraphStatistics now =
        new StatisticsChange(persons("P", 1000, 1500), persons("P", 0, 100), List.of())
            .applyTo(persons("P", 0, 1000));
    GraphStatistics.LabelStatistics persons = now.vertices().get("P");

    assertThat(persons.count()).isEqualTo(1400);
    assertThat(persons.properties().get("id").distinct()).isBetween(1300L, 1400L);
    assertThat(persons.properties().get("city").distinct()).isEqualTo(10);
    assertThat(now.connections())
        .containsExactly(new GraphStatistics.Connection("P", "knows", "P", 1400));
  }

  @Test
  void edgesFollowTheirEndsToAnotherLabelAndAnEmptyLabelGoes() {
    GraphStatistics now =
        new StatisticsChange(
                withoutEdges(persons("Q", 0, 100)),
                withoutEdges(persons("P", 0, 100)),
                List.of(new StatisticsChange.Move("P", "Q", 100)))
            .applyTo(persons("P", 0, 100));

    assertThat(now.vertices()).containsOnlyKeys("Q");
    assertThat(now.connections())
        .containsExactly(new GraphStatistics.Connection("Q", "knows", "Q", 100));
  }

  private static GraphStatistics withoutEdges(GraphStatistics all) {
    return new GraphStatistics(all.vertices(), Map.of(), List.of(), List.of(), List.of(), 0, 0);
  }
}
