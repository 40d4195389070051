package io.cypherflow.statistics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.values.Kind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TallyTest {
  /** Every tenth person is in Leipzig, and each of the others in a city of their own. */
  private static Tally persons(int from, int to) {
    Tally tally = new Tally();
    for (long i = from; i < to; i++) {
      Tally.LabelTally persons = tally.of(Kind.VERTEX, "Person");
      persons.addElement(i, 0);
      persons.addProperty("id", i);
      persons.addProperty("city", i % 10 == 0 ? "Leipzig" : "c" + i);
      tally.addDegrees(true, "Person", Map.of("knows", 1 + i % 2));
    }
    return tally;
  }

  @Test
  void sketchesAreCloseAndCountsExact() {
    GraphStatistics statistics = persons(0, 50_000).finish();
    Map<String, GraphStatistics.PropertyStatistics> properties =
        statistics.vertices().get("Person").properties();
    assertThat(statistics.outDegrees())
        .containsExactly(
            new GraphStatistics.Degrees("Person", "knows", 50_000, 75_000, 2, 125_000));
    assertThat(properties.get("city").distinct()).isBetween(43_000L, 47_000L);
    assertThat(properties.get("city").common()).containsOnlyKeys("'Leipzig'");
    assertThat(properties.get("city").common().get("'Leipzig'")).isBetween(4_300L, 5_700L);
    assertThat(properties.get("id").quantiles().get(10)).isBetween(23_500.0, 26_500.0);
  }

  @Test
  void howTasksShareTheElementsMakesNoDifference() {
    assertThat(persons(7_000, 9_000).merge(persons(0, 7_000)).finish())
        .isEqualTo(persons(0, 9_000).finish());
  }

  @Test
  void theFileHoldsEverythingAndRefusesALaterVersion() throws IOException {
    GraphStatistics statistics = persons(0, 100).finish();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StatisticsFile.of(statistics, null).write(out);
    String file = out.toString(UTF_8);
    assertThat(read(file)).isEqualTo(statistics);
    assertThatThrownBy(() -> read(file.replaceFirst("(\"version\" ?: ?)1", "$12")))
        .hasMessageContaining("stats.json has version 2");
    assertThatThrownBy(() -> read(file.substring(0, file.length() / 2)))
        .hasMessageContaining("stats.json is damaged");
  }

  private static GraphStatistics read(String file) {
    return StatisticsFile.read(new ByteArrayInputStream(file.getBytes(UTF_8)), "stats.json");
  }
}
