package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * No optimization may undo an early stop. Each generated pattern has millions of matches on the
 * complete graph of 14 vertices, and with a {@code LIMIT} no operator of any source may see more
 * than a few of them.
 */
class EarlyStopTest {
  private static final int VERTICES = 14;
  private static final long FEW = 60_000;

  @TempDir static Path folder;

  private static Map<String, Supplier<LogicalGraph>> sources;
  private static Statistics statistics;

  @BeforeAll
  static void write() throws IOException {
    StringBuilder edges = new StringBuilder("source,target\n");
    for (int i = 0; i < VERTICES * VERTICES; i++) {
      edges.append(i / VERTICES == i % VERTICES ? "" : i / VERTICES + "," + i % VERTICES + "\n");
    }
    String csv = Files.writeString(folder.resolve("edges.csv"), edges).toString();
    Supplier<LogicalGraph> files = () -> LogicalGraph.read(csv, Flink.COLLECTION.config());
    String store = Stores.write(files.get(), folder);
    statistics = Statistics.compute(files.get());
    sources =
        Map.of(
            "edges", files,
            "store", () -> LogicalGraph.read(store, Flink.COLLECTION.config()),
            "data sets", () -> files.get().transformGraphHead((head, unused) -> head));
  }

  private static String query(Random random) {
    StringBuilder pattern = new StringBuilder(random.nextBoolean() ? "(a {id: 0})" : "(a)");
    List<String> hops =
        random.nextBoolean()
            ? Collections.nCopies(6 + random.nextInt(2), random.nextBoolean() ? "-->" : "<--")
            : List.of(List.of("-[*]->"), List.of("-->", "-[*2..]->"), List.of("-[*3..9]-", "-->"))
                .get(random.nextInt(3));
    for (int i = 0; i < hops.size(); i++) {
      pattern.append(hops.get(i)).append(i == hops.size() - 1 ? "(b)" : "()");
    }
    return "MATCH "
        + pattern
        + (random.nextBoolean() ? " WHERE b.id > 2" : "")
        + List.of(" WITH b", " WITH a.id + b.id AS b", " WITH a, b").get(random.nextInt(3))
        + " LIMIT 3 RETURN count(*)";
  }

  @ParameterizedTest
  @ValueSource(strings = {"edges", "store", "data sets"})
  void aLimitVisitsFewRows(String source) {
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      String query = query(random);
      CypherOptions options = CypherOptions.defaults().withPathBudget(FEW);
      options = seed % 2 == 0 ? options : options.withStatistics(statistics);
      options = seed % 3 == 0 && source.equals("store") ? Stores.partitioned(options) : options;
      String profile = sources.get(source).get().profile(query, options);
      assertThat(Tables.actualRows(profile))
          .as("%s%n%s", query, profile)
          .contains(3L)
          .allMatch(rows -> rows < FEW);
    }
  }
}
