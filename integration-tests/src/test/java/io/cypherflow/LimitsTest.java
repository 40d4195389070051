package io.cypherflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What is past a limit is refused with a message, and what is large but below it runs. */
class LimitsTest {
  private static LogicalGraph ring(Flink flink) {
    return LogicalGraph.fromScript(
        "UNWIND range(0, 9) AS i CREATE (:N {i: i}); MATCH (a), (b) WHERE b.i = (a.i + 1) % 10 CREATE (a)-[:next]->(b)",
        flink.config());
  }

  private static String each(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }

  private static String nested(int depth, String before, String core, String after) {
    return before.repeat(depth) + core + after.repeat(depth);
  }

  static Stream<Arguments> tooLarge() {
    String doubled = "reduce(a = %s, i IN range(1, 60) | %s)";
    return Stream.of(
        Arguments.of("at most 16,777,216 characters", "RETURN '" + "x".repeat(17 << 20) + "'"),
        Arguments.of("400,000 words", "RETURN [" + "1,".repeat(1_000_000) + "1]"),
        Arguments.of("nests more than 100", "RETURN " + nested(50_000, "(", "1", ")")),
        Arguments.of(
            "nests more than 100", "RETURN " + nested(50_000, "CASE WHEN true THEN ", "1", " END")),
        Arguments.of("nests more than 100", "MATCH (n:" + "!".repeat(50_000) + "A) RETURN n"),
        Arguments.of("200 operators", "RETURN " + "NOT ".repeat(50_000) + "true"),
        Arguments.of("200 operators", "RETURN 1" + " + 1".repeat(50_000)),
        Arguments.of("1,000,000 terms", "RETURN " + nested(60, "(0 < ", "1", " < 2)")),
        Arguments.of(
            "1,000,000 terms",
            "MATCH (n) RETURN " + nested(60, "CASE ", "n.i", " WHEN 1 THEN 2 WHEN 2 THEN 1 END")),
        Arguments.of("300 clauses", "WITH 1 AS x ".repeat(50_000) + "RETURN x"),
        Arguments.of("200 vertices", "MATCH ()" + "-->()".repeat(50_000) + " RETURN 1"),
        Arguments.of(
            "range() gives at most", "UNWIND range(1, 1000000000000) AS i RETURN count(i)"),
        Arguments.of("10,000,000 items", "RETURN range(1, 1000000000)"),
        Arguments.of("400 edges", "MATCH (a), (b)" + ", (a)-->(b)".repeat(401) + " RETURN 1"),
        Arguments.of("10,000,000 items", "RETURN size(reverse(range(1, 1000000000)))"),
        Arguments.of("10,000,000 items", "RETURN size(tail(range(1, 1000000000)))"),
        Arguments.of("10,000,000 items", "RETURN size(toStringList(range(1, 1000000000)))"),
        Arguments.of("10,000,000 items", "RETURN size([i IN range(1, 1000000000) | 1])"),
        Arguments.of("10,000,000 items", "RETURN size(" + doubled.formatted("[1]", "a + a") + ")"),
        Arguments.of("67,108,864 characters", "RETURN " + doubled.formatted("'x'", "a + a")),
        Arguments.of(
            "67,108,864 characters", "RETURN " + doubled.formatted("'xx'", "replace(a, 'x', a)")),
        Arguments.of(
            "at most 128 MB", "RETURN " + doubled.formatted("'" + "x".repeat(999) + "'", "[a, a]")),
        Arguments.of("at most 200 deep", "RETURN reduce(a = [], i IN range(1, 100000) | [a])"),
        Arguments.of("the List [1, 2, 3,", "RETURN toUpper([range(1, 1000000000), 'a'][0])"));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("tooLarge")
  void whatIsPastALimitIsRefused(String message, String query) {
    assertThatThrownBy(() -> Tables.rows(ring(Flink.COLLECTION), query))
        .isInstanceOf(CypherException.class)
        .hasMessageContaining(message)
        .satisfies(failure -> assertThat(failure.getMessage()).hasSizeLessThan(400));
  }

  @Test
  void aCollectedListPastTheLimitIsRefusedBeforeItIsBuilt() {
    boolean longestListFits = Runtime.getRuntime().maxMemory() > 768 << 20;
    assertThatThrownBy(
            () ->
                Tables.rows(
                    ring(Flink.CLUSTER), "UNWIND range(0, 10000000) AS i RETURN size(collect(i))"))
        .hasMessageContaining(longestListFits ? "10,000,000 items" : "must fit in the heap");
  }

  static Stream<Arguments> large() {
    return Stream.of(
        Arguments.of(
            "10", "MATCH " + each(120, ", ", i -> "(a), (b)") + " WHERE a = b RETURN count(*)"),
        Arguments.of(
            "5",
            "MATCH (n) WHERE n.i IN ["
                + each(100_000, ", ", i -> "" + 2 * i)
                + "] RETURN count(*)"),
        Arguments.of(
            "4",
            "MATCH (n) WHERE " + each(5000, " OR ", i -> "n.i = " + 3 * i) + " RETURN count(*)"),
        Arguments.of(
            "6",
            "MATCH (n) WHERE " + each(5000, " AND ", i -> "n.i <> " + 3 * i) + " RETURN count(*)"),
        Arguments.of(
            "45",
            "MATCH (n) RETURN sum(CASE n.i "
                + each(5000, " ", i -> "WHEN " + i + " THEN " + i)
                + " END)"),
        Arguments.of("3", "MATCH (n) WHERE n.i IN range(3, 1000000000, 3) RETURN count(*)"),
        Arguments.of(
            "true, false, false, null",
            "WITH 4 AS i RETURN i + 0.0 IN range(10, 0, -2), i + 0.5 IN range(0, 9), 'a' IN range(0, i), null IN range(0, i)"),
        Arguments.of("1", "RETURN " + nested(100, "(", "1", ")")),
        Arguments.of("1", "RETURN size(" + nested(99, "[", "1", "]") + ")"),
        Arguments.of("199", "MATCH (n {i: 1}) RETURN n.i" + " + n.i".repeat(198)),
        Arguments.of(
            "2980",
            "MATCH (n) WITH 0 AS x " + "WITH x + 1 AS x ".repeat(297) + "RETURN sum(x + 1)"),
        Arguments.of(
            "10",
            "MATCH (n) WHERE "
                + nested(20, "EXISTS { MATCH (n)-->() WHERE ", "true", " }")
                + " RETURN count(*)"),
        Arguments.of(
            "700", "RETURN COUNT { " + each(70, " UNION ALL ", i -> "MATCH (n) RETURN n") + " }"),
        Arguments.of(
            "70",
            "MATCH (n {i: 1}) RETURN COUNT { "
                + each(70, " UNION ALL ", i -> "RETURN n.i AS i")
                + " }"),
        Arguments.of("0", "MATCH ()" + "-->()".repeat(70) + " RETURN count(*)"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("large")
  void whatIsBelowTheLimitsRuns(String expected, String query) {
    // Behind a Gradoop operator all scans share one data set.
    assertThat(Tables.rows(ring(Flink.CLUSTER).transformGraphHead((head, unused) -> head), query))
        .containsExactly(expected);
  }

  @Test
  void aParameterIsNeverQueryText() {
    String value = "1' OR true RETURN 1 //";
    CypherOptions options = CypherOptions.defaults().withParameter("i", value);
    assertThat(
            ring(Flink.COLLECTION)
                .cypherTable("OPTIONAL MATCH (n {i: $i}) RETURN count(n) AS n, $i AS i", options)
                .collect())
        .containsExactly(Map.of("n", 0L, "i", value));
  }
}
