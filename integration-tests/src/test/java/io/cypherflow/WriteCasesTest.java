package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the TCK leaves open about writes, as text in {@code resources/writes}. A case is a comment,
 * a statement to {@code write}, and then its {@code error}, or a {@code query} on the new graph
 * with its {@code rows} in order. A {@code graph} holds until the next.
 */
class WriteCasesTest {
  @TempDir static Path folder;

  @TestFactory
  Stream<DynamicTest> cases() throws Exception {
    List<DynamicTest> tests = new ArrayList<>();
    for (TextCase text : TextCase.allIn("writes")) {
      Map<String, String> fields = text.fields();
      for (Flink flink : List.of(Flink.COLLECTION, Flink.CLUSTER)) {
        tests.add(
            DynamicTest.dynamicTest(
                text.title() + " (" + flink + ")",
                () ->
                    check(
                        fields,
                        () ->
                            LogicalGraph.fromScript(fields.get("graph"), flink.config())
                                .update(fields.get("write")))));
      }
      tests.add(
          DynamicTest.dynamicTest(
              text.title() + " (saved)", () -> check(fields, () -> saved(fields))));
    }
    return tests.stream();
  }

  private static LogicalGraph saved(Map<String, String> fields) {
    String store = Stores.write(fields.get("graph"), folder);
    try (Sessions session = new Sessions(store, Flink.COLLECTION.config())) {
      session.run(fields.get("write"), CypherOptions.defaults());
      return session.save(store);
    }
  }

  private static void check(Map<String, String> fields, Supplier<LogicalGraph> written) {
    if (fields.containsKey("error")) {
      String[] error = fields.get("error").split(": ", 2);
      // Even a query that reads nothing of what the statement touches.
      assertThatThrownBy(() -> Tables.rows(written.get(), "MATCH (n:Untouched) RETURN n"))
          .isInstanceOfSatisfying(
              CypherException.class,
              e -> assertThat(e.kind().title()).as(e.getMessage()).isEqualTo(error[0]))
          .hasMessageContaining(error[1]);
    } else {
      assertThat(Tables.rows(written.get(), fields.get("query")))
          .isEqualTo(fields.get("rows").lines().map(String::strip).toList());
    }
  }
}
