package io.cypherflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Tables and schemas for people. */
class TerminalOutputTest {
  @Test
  void aWideColumnIsWrappedAndNothingIsCut() {
    assertThat(
            Outcome.ok(
                    "query",
                    "--width",
                    30,
                    "RETURN 1 AS n, 'one two three four five six 日本語日本語日本語日本語' AS text")
                .out())
        .isEqualTo(
            """
        +---+------------------------+
        | n | text                   |
        +---+------------------------+
        | 1 | 'one two three four    |
        |   | five six 日本語日本語  |
        |   | 日本語日本語'          |
        +---+------------------------+
        1 row
        """);
  }

  @Test
  void manyColumnsGetALineEach() {
    String query = "UNWIND [1, 2] AS n RETURN n, 'a long value' AS first, 'another one' AS second";
    assertThat(Outcome.ok("query", "--width", 24, query).out())
        .isEqualTo(Outcome.ok("query", "--format", "vertical", query).out())
        .startsWith(
            """
        -- row 1 --
        n      | 1
        first  | 'a long value'
        second | 'another one'
        -- row 2 --
        """);
  }

  @Test
  void theSchemaFollowsWrites() {
    assertThat(
            Outcome.of(
                    "CREATE (:A {x: 1})-[:R {w: 0.5}]->(:B), (:A {x: 'a'}), (:A);\n:schema",
                    "shell",
                    "--graph",
                    "empty")
                .out())
        .isEqualTo(
            """
        (:A)                   3
          x: String | Integer  2
        (:B)                   1
        [:R]                   1
          (:A)-->(:B)          1
          w: Float             1
        4 vertices and 1 edge
        """);
  }

  @Test
  void theSchemaIsDrawn() {
    assertThat(Outcome.ok("schema", "--format", "dot").out())
        .contains("[label=\"Person\"]", "[label=\"knows\"]");
  }
}
