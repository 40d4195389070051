package io.cypherflow.planner;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.assembly.PhysicalPlanner;
import io.cypherflow.physical.Explainer;
import io.cypherflow.plan.PlanTree;
import io.cypherflow.plan.StoreForm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compares {@code EXPLAIN} with the files in {@code plans}, on the statistics of {@link Planned}. A
 * file has a comment that says what matters in its plan, the form of the store, a query, an empty
 * line and the plan.
 */
class PlanFilesTest {
  static List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/plans"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void aQueryGetsThePlanInItsFile(Path file) throws IOException {
    String[] parts = Files.readString(file).split("\n\n", 2);
    List<String> head = parts[0].lines().filter(line -> !line.startsWith("#")).toList();
    QueryPlan plan =
        Planned.on(StoreForm.valueOf(head.get(0)), String.join("\n", head.subList(1, head.size())));
    PlanTree tree =
        new Explainer(caption -> null).of(PhysicalPlanner.table(plan, PhysicalPlanTest.FILES));

    assertThat(new PlanTree.Explanation(tree, true, false).text()).isEqualTo(parts[1]);
  }
}
