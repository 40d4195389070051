package io.cypherflow.functions;

import static io.cypherflow.functions.ScalarFunction.function;
import static io.cypherflow.values.Type.BOOLEAN;
import static io.cypherflow.values.Type.NUMBER;
import static io.cypherflow.values.Type.STRING;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.cypherflow.CypherBytes;
import io.cypherflow.CypherException;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import io.cypherflow.values.Literals;
import io.cypherflow.values.Type;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code toInteger} and its kin, each also as {@code ...OrNull} and {@code ...List}. */
final class Conversions {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d{1,4})?");
  private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");

  /** Reading a number exactly takes quadratic time. */
  private static final int LONGEST_EXACT = 10_000;

  private Conversions() {}

  static List<ScalarFunction> all() {
    Type scalar = NUMBER.or(STRING).or(BOOLEAN);
    return Stream.of(
            family("toInteger", scalar, Type.INTEGER, a -> toInteger(a.get(0))),
            family("toFloat", NUMBER.or(STRING), Type.FLOAT, a -> toFloat(a.get(0))),
            family(
                "toBoolean",
                BOOLEAN.or(STRING).or(Type.INTEGER),
                BOOLEAN,
                a -> toBoolean(a.get(0))),
            family(
                "toString",
                scalar.or(Type.INSTANT).or(Type.DURATION).or(Type.POINT).or(Type.BINARY),
                STRING,
                a ->
                    a.get(0) instanceof CypherBytes bytes
                        ? decode(bytes)
                        : Literals.text(a.get(0))))
        .flatMap(List::stream)
        .toList();
  }

  static List<ScalarFunction> ofBytes() {
    return List.of(
        function("toBytes", STRING)
            .gives(Type.BINARY)
            .as(a -> new CypherBytes(a.string(0).getBytes(UTF_8))),
        function("toHex", Type.BINARY).gives(STRING).as(a -> a.get(0).toString()),
        function("fromHex", STRING).gives(Type.BINARY).as(a -> fromHex(a.string(0))));
  }

  private static String decode(CypherBytes bytes) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.toArray())).toString();
    } catch (CharacterCodingException e) {
      throw Errors.argument(
          "toString() got " + Errors.describe(bytes) + ", which is not UTF-8. Use toHex().");
    }
  }

  private static CypherBytes fromHex(String digits) {
    try {
      return new CypherBytes(HexFormat.of().parseHex(digits));
    } catch (IllegalArgumentException e) {
      throw Errors.argument(
          "fromHex() takes pairs of hexadecimal digits, but got " + Errors.describe(digits));
    }
  }

  private static List<ScalarFunction> family(
      String name, Type from, Type to, ScalarFunction.Body body) {
    ScalarFunction strict = function(name, from).gives(to).as(body);
    ScalarFunction lenient =
        function(name + "OrNull", Type.ANY).gives(to).as(a -> orNull(strict, a.get(0)));
    return List.of(
        strict,
        lenient,
        function(name + "List", Type.LIST).gives(Type.listOf(to)).as(a -> each(strict, a.list(0))));
  }

  private static List<@Nullable Object> each(
      ScalarFunction conversion, List<@Nullable Object> items) {
    Limits.checkList(items.size());
    return items.stream().<@Nullable Object>map(item -> orNull(conversion, item)).toList();
  }

  private static @Nullable Object orNull(ScalarFunction conversion, @Nullable Object value) {
    try {
      return conversion.call(value);
    } catch (CypherException e) {
      return null;
    }
  }

  private static @Nullable Object toInteger(Object value) {
    if (value instanceof Boolean truth) {
      return truth ? 1L : 0L;
    } else if (value instanceof Double number) {
      return number.isNaN() ? null : whole(new BigDecimal(Math.max(-1e19, Math.min(1e19, number))));
    } else if (value instanceof String text && text.length() > LONGEST_EXACT) {
      Object rounded = toFloat(text);
      return rounded == null ? null : toInteger(rounded);
    } else if (value instanceof String text) {
      return DECIMAL.matcher(text.strip()).matches() ? whole(new BigDecimal(text.strip())) : null;
    }
    return value;
  }

  private static Long whole(BigDecimal number) {
    return number.toBigInteger().longValueExact();
  }

  private static @Nullable Object toFloat(Object value) {
    if (value instanceof String text) {
      boolean valid = DECIMAL.matcher(text.strip()).matches() || NOT_FINITE.contains(text.strip());
      return valid ? Double.valueOf(text.strip()) : null;
    }
    return ((Number) value).doubleValue();
  }

  private static @Nullable Object toBoolean(Object value) {
    if (value instanceof String text) {
      String word = text.strip().toLowerCase(Locale.ROOT);
      return word.equals("true") || word.equals("false") ? Boolean.valueOf(word) : null;
    }
    return value instanceof Long number ? Boolean.valueOf(number != 0) : value;
  }
}
