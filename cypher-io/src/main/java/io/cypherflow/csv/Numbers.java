package io.cypherflow.csv;

import io.cypherflow.input.VertexKeys;
import io.cypherflow.values.Decimals;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads numbers as spreadsheets write them, with either decimal mark and grouped thousands. */
final class Numbers {
  private static final String GROUPING = " \u00A0\u202F'";
  private static final Pattern WITH_POINT = pattern("\\.", ",");
  private static final Pattern WITH_COMMA = pattern(",", ".");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)nan|-?inf(inity)?");

  private static final Pattern NOT_ZERO = Pattern.compile("[-0.]*[1-9]");

  private Numbers() {}

  /** It has no leading zero and no plus, which would be a code's or a phone number's. */
  private static Pattern pattern(String decimal, String thousands) {
    return Pattern.compile(
        "-?(?:0|[1-9]\\d*|[1-9]\\d{0,2}(?:["
            + thousands
            + "\u00A0\u202F']\\d{3}){1,6}|(?="
            + decimal
            + "\\d))(?:"
            + decimal
            + "\\d+)?(?:[eE][-+]?\\d+)?");
  }

  /** The Long or Double that the text spells. Null if none, or if it would lose digits. */
  static @Nullable Number parse(String text, char decimal) {
    return parse(text, decimal, false);
  }

  /** Whether it spells a number that has more digits than a float holds. */
  static boolean isTooLong(String text) {
    return Stream.of('.', ',')
        .anyMatch(mark -> parse(text, mark) == null && parse(text, mark, true) != null);
  }

  private static @Nullable Number parse(String text, char decimal, boolean rounds) {
    if (VertexKeys.integerOrText(text) instanceof Long integer) {
      return integer;
    } else if (NOT_FINITE.matcher(text).matches()) {
      return text.equalsIgnoreCase("nan")
          ? Double.NaN
          : text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    } else if (!(decimal == '.' ? WITH_POINT : WITH_COMMA).matcher(text).matches()) {
      return null;
    }
    StringBuilder plain = new StringBuilder();
    text.chars()
        .filter(c -> c != (decimal == '.' ? ',' : '.') && GROUPING.indexOf(c) < 0)
        .forEach(c -> plain.append(c == decimal ? '.' : (char) c));
    if (plain.chars().allMatch(c -> c == '-' || Character.isDigit(c))) {
      return VertexKeys.integerOrText(plain.toString()) instanceof Long integer ? integer : null;
    }
    double real = Double.parseDouble(plain.toString());
    boolean fits =
        Double.isFinite(real)
            && (rounds
                || plain.length() <= Decimals.SAFE_DIGITS
                || (real != 0
                    ? Decimals.fitsFloat(new BigDecimal(plain.toString()))
                    : !NOT_ZERO.matcher(plain).lookingAt()));
    return fits ? real : null;
  }

  /** For a column that is declared to hold integers, so {@code 007} is 7. */
  static Long integer(String text, char decimal) {
    Number number = parse(text, decimal);
    Long whole = number == null ? null : whole(number);
    return whole != null ? whole : Long.valueOf(text);
  }

  /** For a column that is declared to hold floats, which asks for the nearest one. */
  static Double real(String text, char decimal) {
    Number number = parse(text, decimal, true);
    return number != null
        ? number.doubleValue()
        : new BigDecimal(text.replace(decimal, '.')).doubleValue();
  }

  /** The integer that a number exactly is, or null. */
  static @Nullable Long whole(Number number) {
    boolean exact =
        number instanceof Long
            || (Math.abs(number.doubleValue()) < 0x1p53 && number.doubleValue() % 1 == 0);
    return exact ? number.longValue() : null;
  }
}
