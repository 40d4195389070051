package io.cypherflow.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MappingParserTest {
  private static Mapping parse(String text) {
    return MappingParser.parse(new MappingText(text, "g.sql"));
  }

  @Test
  void keywordsAreNamesTooAndQuotesAreDoubled() {
    Mapping mapping =
        parse(
            """
        create or replace property graph a.graph -- a remark
        node tables ('it''s.csv' as source key (key, "a ""b") properties (label as no) /* 😀 */)
        relationship tables (edge source key (source) references source destination key (x) references source (key) label label);
        """);
    Mapping.ElementTable vertices = mapping.vertices().get(0);
    assertThat(vertices.location().text()).isEqualTo("it's.csv");
    assertThat(vertices.key()).extracting(Mapping.Word::text).containsExactly("key", "a \"b");
    assertThat(vertices.labels()).extracting(Mapping.Word::text).containsExactly("source");
    assertThat(vertices.properties().get(0).listed().get(0).property().text()).isEqualTo("no");
    assertThat(mapping.edges().get(0).ends())
        .extracting(it -> it.referenced().size())
        .containsExactly(0, 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      value = {
        "VERTEX TABLES ('😀.csv' KEY id) | column 52: Expected `(`, but found `id`",
        "VERTEX TABLES ('p.csv           | column 40: This quote is never closed",
        "VERTEX TABLES (p /* q)          | This comment is never closed",
        "VERTEX TABLES (p                | but found the end",
        "VERTEX TABLES (p) EDGE TABLES (e) | Expected `SOURCE KEY`, but found `)`",
        "VERTEX TABLES (p KEY ())        | Expected a name",
        "VERTEX TABLES ('')              | cannot be empty",
        "VERTEX TABLES (p PROPERTIES (a + 1)) | no expression",
        "EDGE TABLES (e)                 | `VERTEX`"
      })
  void saysWhatIsWrongAndWhere(String rest, String message) {
    assertThatThrownBy(() -> parse("CREATE PROPERTY GRAPH g " + rest))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "CREATE TABLE t (id INT)", "INSERT INTO t VALUES ('x"})
  void otherSqlIsToldWhatToDo(String text) {
    assertThatThrownBy(() -> parse(text)).hasMessageContaining("cypherflow map");
  }
}
