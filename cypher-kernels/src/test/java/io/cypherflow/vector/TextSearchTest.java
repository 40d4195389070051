package io.cypherflow.vector;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.embedding.ColumnVector;
import io.cypherflow.embedding.ValueCodec;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TextSearchTest {
  @Test
  void findsWhatAStringFinds() {
    Random random = new Random(1);
    ColumnVector texts = new ColumnVector();
    ColumnVector parts = new ColumnVector();
    for (int row = 0; row < 20_000; row++) {
      texts.addValue(text(random, 40), ValueCodec.REFERENCES);
      parts.addValue(text(random, 5), ValueCodec.REFERENCES);
    }
    Map<TextSearch, BiPredicate<String, String>> meanings =
        Map.of(
            TextSearch.STARTS_WITH, String::startsWith,
            TextSearch.ENDS_WITH, String::endsWith,
            TextSearch.CONTAINS, String::contains);

    meanings.forEach(
        (search, meaning) -> {
          ColumnVector found = new ColumnVector();
          search.apply(new ColumnVector[] {texts, parts}, texts.size(), found);
          for (int row = 0; row < texts.size(); row++) {
            assertThat(found.get(row))
                .as("%s %s %s", texts.get(row), search, parts.get(row))
                .isEqualTo(meaning.test((String) texts.get(row), (String) parts.get(row)));
          }
        });
  }

  /** Two of the letters differ in one bit, and one takes two bytes. */
  private static String text(Random random, int most) {
    return random
        .ints(random.nextInt(most), 0, 4)
        .mapToObj(letter -> "bcé\0".substring(letter, letter + 1))
        .collect(Collectors.joining());
  }
}
