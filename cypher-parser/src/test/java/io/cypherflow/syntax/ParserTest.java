package io.cypherflow.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.CypherException;
import io.cypherflow.Position;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
  @ParameterizedTest
  @CsvSource({
    "1 + 2 * 3, 1 + (2 * 3), (1 + 2) * 3",
    "a - b - c, (a - b) - c, a - (b - c)",
    "a OR b AND c, a OR (b AND c), (a OR b) AND c",
    "NOT a = b, NOT (a = b), (NOT a) = b",
    "a + b IN c, (a + b) IN c, a + (b IN c)"
  })
  void operatorsBindAsInCypher(String text, String same, String other) {
    assertThat(SyntaxTrees.same(Parser.expression(text), Parser.expression(same))).isTrue();
    assertThat(SyntaxTrees.same(Parser.expression(text), Parser.expression(other))).isFalse();
  }

  @Test
  void aScriptIsSplitOnlyAtSemicolonsThatEndAStatement() {
    List<Script.Entry> entries = Script.split("RETURN ';' AS `;`;\n/* ; */\nRETURN 2 // ;\n+ 3");
    assertThat(entries).hasSize(2);
    assertThat(entries.get(0).text()).isEqualTo("RETURN ';' AS `;`");
    assertThat(Script.isFinished("RETURN ';")).isFalse();
  }

  @Test
  void aSyntaxErrorHasItsLineAndColumn() {
    assertThatThrownBy(() -> Parser.statement("MATCH (a)\nRETURN a,, b"))
        .isInstanceOfSatisfying(
            CypherException.class, e -> assertThat(e.position()).contains(new Position(2, 10)));
  }
}
