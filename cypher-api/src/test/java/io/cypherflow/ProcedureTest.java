package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A program's own procedures. */
class ProcedureTest {
  private static final String GRAPH = "CREATE (:A {text: 'x y'})-[:R]->(:B {text: 'z'}), (:A)";
  private static final String WORDS =
      "text.words(text :: STRING, at = ' ' :: STRING) :: (word :: STRING)";

  private static List<List<Object>> rows(Flink flink, String query, CypherOptions options) {
    return LogicalGraph.fromScript(GRAPH, flink.config())
        .cypherTable(query, options)
        .collect()
        .stream()
        .<List<Object>>map(row -> new ArrayList<>(row.values()))
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void oneIsCalledForEachRow(Flink flink) {
    CypherOptions options =
        CypherOptions.defaults()
            .withProcedure(
                WORDS,
                arguments ->
                    arguments.get(0) == null
                        ? List.of()
                        : Stream.of(((String) arguments.get(0)).split((String) arguments.get(1)))
                            .map(List::of)
                            .toList());

    assertThat(
            rows(
                flink,
                "MATCH (n) OPTIONAL CALL text.words(n.text) YIELD word RETURN word ORDER BY word",
                options))
        .containsExactly(List.of("x"), List.of("y"), List.of("z"), Arrays.asList((Object) null));
  }

  @ParameterizedTest
  @EnumSource(Flink.class)
  void aDataflowYieldsVerticesThatTheQueryGoesOnWith(Flink flink) {
    CypherOptions options =
        CypherOptions.defaults()
            .withGraphProcedure(
                "my.labelled(label :: STRING) :: (node :: NODE)",
                (graph, arguments) -> graph.getVerticesByLabel((String) arguments.get(0)));

    assertThat(
            rows(
                flink,
                "UNWIND [1, 2] AS i CALL my.labelled('A') YIELD node MATCH (node)-->(b) RETURN i, node.text, b.text ORDER BY i",
                options))
        .containsExactly(List.of(1L, "x y", "z"), List.of(2L, "x y", "z"));
  }

  @Test
  void aResultOfTheWrongTypeIsNamed() {
    CypherOptions options =
        CypherOptions.defaults().withProcedure(WORDS, arguments -> List.of(List.of(1)));

    assertThatThrownBy(() -> rows(Flink.COLLECTION, "CALL text.words('a')", options))
        .isInstanceOf(CypherException.class)
        .hasMessageContaining("`word` of text.words");
  }

  @Test
  void aFailureNamesItsProcedure() {
    CypherOptions options =
        CypherOptions.defaults()
            .withProcedure(
                WORDS,
                arguments -> {
                  throw new IllegalStateException("no words");
                });

    assertThatThrownBy(() -> rows(Flink.CLUSTER, "CALL text.words('a')", options))
        .isInstanceOfSatisfying(
            CypherException.class, e -> assertThat(e.kind()).isEqualTo(ErrorKind.PROCEDURE_ERROR))
        .hasMessageContainingAll("text.words", "no words");
  }
}
