package io.cypherflow.functions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cypherflow.CypherException;
import io.cypherflow.values.Literals;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AggregatorTest {
  private static Accumulator of(Aggregator aggregator, Object... values) {
    Accumulator accumulator = aggregator.start();
    Arrays.stream(values).forEach(value -> accumulator.add(value, null));
    return accumulator;
  }

  @ParameterizedTest
  @CsvSource({"COUNT, 4", "SUM, 12", "AVG, 3.0", "MIN, 1", "MAX, 6"})
  void twoTasksGiveWhatOneWould(Aggregator aggregator, String expected) {
    Accumulator merged = of(aggregator, 6L, 1L);
    merged.merge(of(aggregator, 2L, 3L).state());

    assertThat(Literals.of(merged.result())).isEqualTo(expected);
  }

  @Test
  void aSumThatOverflowsIsAnError() {
    assertThatThrownBy(() -> of(Aggregator.SUM, Long.MAX_VALUE, 1L).result())
        .isInstanceOf(CypherException.class)
        .hasMessageContaining("overflow");
  }
}
