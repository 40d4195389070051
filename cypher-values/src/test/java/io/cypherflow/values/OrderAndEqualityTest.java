package io.cypherflow.values;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class OrderAndEqualityTest {
  @Test
  void valuesOfAllKindsSortAsCypherSays() {
    List<Object> sorted =
        Arrays.asList(
            Map.of(),
            List.of(),
            List.of(1L),
            LocalDate.of(2020, 1, 1),
            "",
            "a",
            "\uD83D\uDE00",
            false,
            true,
            Double.NEGATIVE_INFINITY,
            -1L,
            0.5,
            Long.MAX_VALUE,
            1e19,
            Double.NaN,
            null);
    List<Object> reversed = new ArrayList<>(sorted);
    Collections.reverse(reversed);
    reversed.sort(OrderKey::compare);
    assertThat(reversed).isEqualTo(sorted);
  }

  @Property(seed = "1", tries = 300)
  void anIntegerAndAFloatAreComparedExactly(@ForAll long integer) {
    double nearest = integer;
    int exact = BigDecimal.valueOf(integer).compareTo(new BigDecimal(nearest));
    assertThat(Integer.signum(OrderKey.compare(integer, nearest))).isEqualTo(exact);
    assertThat(Comparisons.equal(integer, nearest)).isEqualTo(exact == 0);
  }

  @Test
  void nullIsUnknownUnlessSomethingElseDecides() {
    assertThat(Comparisons.equal(null, null)).isNull();
    assertThat(Comparisons.equal(Arrays.asList(1L, null), Arrays.asList(1L, 2L))).isNull();
    assertThat(Comparisons.equal(Arrays.asList(1L, null), Arrays.asList(2L, 2L))).isFalse();
    assertThat(Comparisons.contains(Arrays.asList(null, 1.0), 1L)).isTrue();
    assertThat(Comparisons.contains(Arrays.asList(null, 1.0), 2L)).isNull();
  }

  @Test
  void groupingTakesAsOneWhatEqualityDoesNot() {
    assertThat(Comparisons.equal(Double.NaN, Double.NaN)).isFalse();
    assertThat(OrderKey.of(Double.NaN)).isEqualTo(OrderKey.of(Double.NaN));
    assertThat(OrderKey.of(-0.0)).isEqualTo(OrderKey.of(0L));
  }
}
