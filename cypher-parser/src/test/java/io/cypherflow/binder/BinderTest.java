package io.cypherflow.binder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.CypherException;
import io.cypherflow.Position;
import io.cypherflow.query.CheckedQuery;
import io.cypherflow.query.Clause;
import io.cypherflow.query.Variable;
import io.cypherflow.syntax.Parser;
import io.cypherflow.values.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinderTest {
  private static CheckedQuery bind(String query) {
    return Binder.bind(Parser.statement(query), Binder.Settings.plain(Binder.Purpose.TABLE));
  }

  @Test
  void columnsHaveTheirTextOrAliasAndAType() {
    CheckedQuery query = bind("MATCH (a)-[r]->() RETURN a, r AS edge, count( * )");
    assertThat(query.columns().keySet()).containsExactly("a", "edge", "count( * )");
    assertThat(query.columns().values())
        .extracting(Variable::type)
        .containsExactly(Type.VERTEX, Type.EDGE, Type.INTEGER);
  }

  @Test
  void aRepeatedNameIsOneVertexOfTheQueryGraph() {
    Clause.Match match =
        (Clause.Match) bind("MATCH (a)-[x]->(b), (b)-[y]->(a) RETURN 1").clauses().get(0);
    assertThat(match.graph().variables())
        .extracting(Variable::name)
        .containsExactlyInAnyOrder("a", "b", "x", "y");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      MATCH (a) WITH 1 AS b RETURN a        # 30 # Unknown variable
      MATCH (a) WHERE count(*) > 1 RETURN a # 17 # ggregat
      RETURN sizee([])                      # 8  # size
      MATCH (a)-[a]->() RETURN a            # 12 # `a`
      """)
  void anErrorNamesItsPlace(String query, int column, String words) {
    assertThatThrownBy(() -> bind(query))
        .isInstanceOfSatisfying(
            CypherException.class, e -> assertThat(e.position()).contains(new Position(1, column)))
        .hasMessageContaining(words);
  }
}
