package io.cypherflow.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import io.cypherflow.CypherDuration;
import io.cypherflow.ElementId;
import io.cypherflow.Vertex;
import io.cypherflow.values.Comparisons;
import io.cypherflow.values.OrderKey;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ValueEncodingTest {
  @Provide
  Arbitrary<Object> numbers() {
    Arbitrary<Long> nearRounding =
        Arbitraries.of(1L << 53, Long.MAX_VALUE - 600, Long.MIN_VALUE + 600)
            .flatMap(base -> Arbitraries.longs().between(base - 600, base + 600));
    Arbitrary<Long> integers = Arbitraries.oneOf(Arbitraries.longs(), nearRounding);
    return Arbitraries.oneOf(
        List.of(
            integers,
            integers.map(Long::doubleValue),
            Arbitraries.doubles(),
            Arbitraries.just(-0.0)));
  }

  @Provide
  Arbitrary<Object> values() {
    Arbitrary<ZonedDateTime> times =
        Arbitraries.longs()
            .between(-1L << 45, 1L << 45)
            .flatMap(
                millis ->
                    Arbitraries.of("Z", "+00:17", "Europe/Berlin")
                        .map(zone -> Instant.ofEpochMilli(millis).atZone(ZoneId.of(zone))));
    Arbitrary<Object> scalars =
        Arbitraries.oneOf(
            List.of(
                numbers(),
                strings(),
                Arbitraries.of(true, false),
                times,
                times.map(ZonedDateTime::toLocalDateTime),
                times.map(time -> time.toOffsetDateTime().toOffsetTime()),
                Arbitraries.integers().map(n -> new CypherDuration(n, -n, Duration.ofNanos(n))),
                Arbitraries.longs().map(n -> new Vertex(new ElementId(n, n.intValue())))));
    return Arbitraries.oneOf(
        List.of(
            scalars,
            scalars.injectNull(0.1).list().ofMaxSize(3),
            Arbitraries.maps(strings(), scalars).ofMaxSize(3)));
  }

  @Provide
  Arbitrary<String> strings() {
    return Arbitraries.of("", "\0", "a", "b", "é", "\uFFFD", "🙂")
        .list()
        .ofMaxSize(4)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "1")
  void aValueComesBackAsItWas(@ForAll("values") Object value) {
    assertThat(ValueCodec.decode(ValueCodec.REFERENCES.encode(value))).isEqualTo(value);
  }

  @Property(seed = "2", tries = 5000)
  void keysOfNumbersSortByExactValue(
      @ForAll("numbers") Object left, @ForAll("numbers") Object right) {
    assertThat(compareKeys(left, right)).isEqualTo(exact(left).compareTo(exact(right)));
    assertThat(Comparisons.equal(left, right)).isEqualTo(exact(left).compareTo(exact(right)) == 0);
  }

  @Property(seed = "3")
  void keysOfStringsSortByCodePointAlsoInsideAList(
      @ForAll("strings") String left, @ForAll("strings") String right) {
    int expected =
        Integer.signum(Arrays.compare(left.codePoints().toArray(), right.codePoints().toArray()));
    assertThat(compareKeys(List.of(left, 2L), List.of(right, 1L)))
        .isEqualTo(expected == 0 ? 1 : expected);
  }

  private static int compareKeys(Object left, Object right) {
    return Integer.signum(Arrays.compareUnsigned(OrderKey.of(left), OrderKey.of(right)));
  }

  private static BigDecimal exact(Object number) {
    return number instanceof Long integer
        ? BigDecimal.valueOf(integer)
        : new BigDecimal((Double) number);
  }
}
